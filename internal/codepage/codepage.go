// Package codepage reads text in the encodings that came before UTF-8.
package codepage

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// A Page turns bytes into text, replacing what it cannot read.
type Page func([]byte) string

// upperHalves are the DOS code pages that x/text lacks.
var upperHalves = map[int]string{
	737: "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ" +
		"░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00A0",
	775: "ĆüéāäģåćłēŖŗīŹÄÅÉæÆōöĢ¢ŚśÖÜø£Ø×¤ĀĪóŻżź”¦©®¬½¼Ł«»" +
		"░▒▓│┤ĄČĘĖ╣║╗╝ĮŠ┐└┴┬├─┼ŲŪ╚╔╩╦╠═╬Žąčęėįšųūž┘┌█▄▌▐▀ÓßŌŃõÕµńĶķĻļņĒŅ’\u00AD±“¾¶§÷„°∙·¹³²■\u00A0",
	857: "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»" +
		"░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\uFFFDÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\uFFFD×ÚÛÙìÿ¯´\u00AD±\uFFFD¾¶§÷¸°¨·¹³²■\u00A0",
	861: "ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒáíóúÁÍÓÚ¿⌐¬½¼¡«»" +
		"░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0",
}

// names are those of the numbered pages that are not called windows-N or IBMN.
var names = map[int]string{
	932: "Shift_JIS", 936: "GBK", 949: "EUC-KR", 950: "Big5", 858: "IBM00858", 10000: "macintosh",
	10007: "x-mac-cyrillic", 20866: "KOI8-R", 21866: "KOI8-U", 20932: "EUC-JP", 51932: "EUC-JP",
	51949: "EUC-KR", 54936: "GB18030",
}

// ByNumber returns a page by its Windows number, or nil.
func ByNumber(number int) Page {
	if letters := []rune(upperHalves[number]); len(letters) > 0 {
		return func(data []byte) string {
			text := make([]rune, len(data))
			for i, b := range data {
				if text[i] = rune(b); b >= 0x80 {
					text[i] = letters[b-0x80]
				}
			}
			return string(text)
		}
	}
	if number == 65001 || number == 20127 {
		return Guess
	}
	if number > 28590 && number < 28607 {
		return registered("ISO-8859-" + strconv.Itoa(number-28590))
	}
	return registered(names[number], "windows-"+strconv.Itoa(number), "IBM"+strconv.Itoa(number))
}

func registered(names ...string) Page {
	for _, name := range names {
		var found encoding.Encoding
		if found, _ = ianaindex.IANA.Encoding(name); found == nil {
			found, _ = htmlindex.Get(name)
		}
		if found != nil {
			return func(data []byte) string {
				text, _ := found.NewDecoder().Bytes(data)
				return string(text)
			}
		}
	}
	return nil
}

var (
	isoName  = regexp.MustCompile(`^(?:ISO)?8859(\d{1,2})$`)
	numbered = regexp.MustCompile(`^(?:ANSI|OEM|CP|WINDOWS|WIN|MS|IBM|DOS|CODEPAGE)*(\d{3,5})$`)
)

// ByName returns a page by any usual spelling of its name or number, or nil.
func ByName(name string) Page {
	plain := strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToUpper(strings.TrimSpace(name)))
	if m := isoName.FindStringSubmatch(plain); m != nil {
		return registered("ISO-8859-" + m[1])
	}
	if m := numbered.FindStringSubmatch(plain); m != nil {
		number, _ := strconv.Atoi(m[1])
		return ByNumber(number)
	}
	numbers := map[string]int{
		"UTF8": 65001, "ASCII": 20127, "USASCII": 20127, "SHIFTJIS": 932, "EUC": 20932, "EUCJP": 20932, "EUCKR": 949,
	}
	if number := numbers[plain]; number != 0 {
		return ByNumber(number)
	}
	return registered(strings.TrimSpace(name), plain)
}
