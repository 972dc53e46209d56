// Package kit holds the theme and the small widgets that the window and the lessons share.
package kit

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Theme is Fyne's own, made denser and calmer.
// Appearance is "Light", "Dark", or anything else for the system's.
type Theme struct {
	Appearance string
	// TextScale enlarges text, as for a projector; 0 is 1.
	TextScale float32
}

var palette = map[fyne.ThemeColorName][2]color.NRGBA{ // light, dark
	theme.ColorNamePrimary:         {{0x2b, 0x7a, 0x57, 0xff}, {0x4c, 0xa8, 0x7d, 0xff}},
	theme.ColorNameHyperlink:       {{0x2b, 0x7a, 0x57, 0xff}, {0x6c, 0xc8, 0x9d, 0xff}},
	theme.ColorNameFocus:           {{0x2b, 0x7a, 0x57, 0x30}, {0x4c, 0xa8, 0x7d, 0x40}},
	theme.ColorNameSelection:       {{0x2b, 0x7a, 0x57, 0x38}, {0x4c, 0xa8, 0x7d, 0x50}},
	theme.ColorNameBackground:      {{0xfb, 0xfb, 0xf9, 0xff}, {0x1f, 0x23, 0x25, 0xff}},
	theme.ColorNameInputBackground: {{0xf0, 0xf1, 0xed, 0xff}, {0x2b, 0x30, 0x33, 0xff}},
	theme.ColorNameInputBorder:     {{0xb4, 0xb9, 0xb3, 0xff}, {0x5c, 0x64, 0x68, 0xff}},
	theme.ColorNameButton:          {{0xea, 0xec, 0xe7, 0xff}, {0x33, 0x39, 0x3c, 0xff}},
	theme.ColorNameForeground:      {{0x26, 0x2b, 0x29, 0xff}, {0xe8, 0xea, 0xe6, 0xff}},
	theme.ColorNamePlaceHolder:     {{0x69, 0x70, 0x6c, 0xff}, {0x9c, 0xa4, 0xa0, 0xff}},
	theme.ColorNameDisabled:        {{0x9a, 0xa0, 0x9c, 0xff}, {0x70, 0x77, 0x74, 0xff}},
	theme.ColorNameSuccess:         {{0x21, 0x6e, 0x4b, 0xff}, {0x6c, 0xc8, 0x9d, 0xff}},
	theme.ColorNameError:           {{0xc0, 0x2a, 0x22, 0xff}, {0xff, 0x80, 0x74, 0xff}},
	theme.ColorNameSeparator:       {{0xdd, 0xdf, 0xda, 0xff}, {0x3a, 0x40, 0x43, 0xff}},
	theme.ColorNameShadow:          {{0x00, 0x00, 0x00, 0x1c}, {0x00, 0x00, 0x00, 0x50}},
}

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.Appearance {
	case "Light":
		variant = theme.VariantLight
	case "Dark":
		variant = theme.VariantDark
	}
	own, ok := palette[name]
	if !ok {
		return theme.DefaultTheme().Color(name, variant)
	}
	c := own[0]
	if variant == theme.VariantDark {
		c = own[1]
	}
	if name == theme.ColorNameForeground {
		return color.RGBA64{R: uint16(c.R) * 0x101, G: uint16(c.G) * 0x101, B: uint16(c.B) * 0x101, A: textAlpha}
	}
	return c
}

// textAlpha is opaque in eight bits. Fyne draws a menu's shortcuts with the low byte of 95% of it,
// which for 0xffff is a fifth of full strength, and for this is four fifths.
const textAlpha = 0xff95

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

// textSize is that of plain text, before any TextScale.
const textSize = 13

// Size implements fyne.Theme.
func (t Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return float32(math.Round(float64(textSize * max(t.TextScale, 1)))) // a fraction blurs it
	case theme.SizeNameSubHeadingText:
		return 17 * max(t.TextScale, 1)
	case theme.SizeNameInnerPadding:
		return 5 * max(t.TextScale, 1)
	case theme.SizeNamePadding:
		return 3
	case theme.SizeNameInlineIcon:
		return 18
	}
	return theme.DefaultTheme().Size(name)
}

// Dark reports whether the window is dark now.
func Dark() bool {
	_, green, _, _ := theme.Color(theme.ColorNameBackground).RGBA()
	return green < 0x8000
}
