package main

import "runtime/debug"

// release is set by the linker in builds made with the Makefile.
var release string

// version names the source that this binary was built from, as far as the build recorded it.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
