package codepage

import (
	"slices"
	"testing"
)

func TestSpellingsOfAPage(t *testing.T) {
	for name, c := range map[string][2]string{
		"ANSI 1251": {"\xe5\xeb\xfc", "ель"}, "OEM 866": {"\xa5\xab\xec", "ель"}, "KOI8-R": {"\xc5\xcc\xd8", "ель"}, "88595": {"\xd5\xdb\xec", "ель"},
		"ISO 8859-2": {"\xb6wierk", "świerk"}, "28592": {"\xb6wierk", "świerk"}, "cp1250": {"\x9cwierk", "świerk"}, "latin1": {"\xe9", "é"},
		"SJIS": {"\x83X\x83M", "スギ"}, "936": {"\xcb\xc9", "松"}, "Big5": {"\xaaQ", "松"}, "949": {"\xbc\xd6", "솔"}, "874": {"\xca\xb9", "สน"},
		"857": {"me\x9fe", "meşe"}, "737": {"\x84\xa2", "Ελ"}, "utf-8\r\n": {"é", "é"},
	} {
		if page := ByName(name); page == nil || page([]byte(c[0])) != c[1] {
			t.Errorf("%q does not read %s", name, c[1])
		}
	}
	if ByName("Klingon") != nil || ByName("1234") != nil {
		t.Error("an unknown page was found")
	}
}

func TestGuessKeepsUTF8RoundAStrayByte(t *testing.T) {
	for data, want := range map[string]string{"Côte d\x92Érable": "Côte d’Érable", "C\xf4te \xc9\xbb \xe9": "Côte É» é", "Côte": "Côte"} {
		if got := Guess([]byte(data)); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

func TestAWrongGuessIsSeenAndUndone(t *testing.T) {
	for data, meant := range map[string]string{"\xf1\xee\xf1\xed\xe0": "сосна", "\x83q\x83m\x83L": "ヒノキ", "m\x82l\x8aze": "mélèze", "d\xb9browa": "dąbrowa"} {
		if read := Guess([]byte(data)); !Garbled(read) || !slices.Contains(Readings(read), meant) {
			t.Errorf("%s was read as %q", meant, read)
		}
	}
	for _, sound := range []string{"Épicéa", "Mänty ää", "m³/ha", "São João", "сосна", "l’érable", "plain"} {
		if Garbled(sound) {
			t.Errorf("%q is not garbled", sound)
		}
	}
}
