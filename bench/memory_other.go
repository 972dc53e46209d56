//go:build !(linux && (amd64 || arm64))

package main

import "os"

func peakMemory(*os.ProcessState) int64 { return 0 }
