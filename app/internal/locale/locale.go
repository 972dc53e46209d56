// Package locale keeps Fyne from logging an error, before main begins, under the C locale
// of servers and containers. It is imported for that effect. It depends on so little that
// it is initialised before Fyne is.
package locale

import (
	"os"
	"strings"
)

func init() {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		if language, _, _ := strings.Cut(os.Getenv(name), "."); language == "C" || language == "POSIX" {
			os.Unsetenv(name)
		} else if language != "" {
			return
		}
	}
	os.Setenv("LANG", "en_US.UTF-8")
}
