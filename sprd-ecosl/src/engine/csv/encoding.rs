//! Which encoding a file has, when it does not say.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

/// The encoding of a CSV file.
///
/// It parses from any label that a browser knows, such as `shift_jis`, `latin2` or `utf-16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(in crate::engine) &'static encoding_rs::Encoding);

impl std::fmt::Display for Encoding {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.0.name())
    }
}

/// The detector reads a few megabytes a second, and is sure long before this many bytes.
pub(super) const SAMPLE_BYTES: usize = 128 << 10;

/// Whether bytes that are not UTF-8 were nevertheless mostly written as UTF-8.
///
/// Other encodings form such sequences by chance, but seldom those of Western letters and punctuation.
pub(super) fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let mut good = 0;
    let mut western = 0;
    let mut bad = 0;
    let mut bad_stand_alone = true;
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid();
        if !valid.is_ascii() {
            for character in valid.chars().filter(|character| !character.is_ascii()) {
                good += 1;
                western += u64::from(matches!(character, '\u{a0}'..='ÿ' | '–'..='€'));
            }
        }
        if !chunk.invalid().is_empty() {
            bad_stand_alone &= bad == 0 || valid.ends_with(|it: char| it.is_ascii());
            bad += 1;
        }
    }
    good >= 3 * bad || (western > 0 && (western >= bad || bad_stand_alone))
}

/// Whether there are bytes that Windows-1252 has no character for, such as the `ü` of DOS.
pub(super) fn has_gaps_in_windows_1252(bytes: &[u8]) -> bool {
    memchr::memchr3(0x81, 0x8D, 0x8F, bytes).or(memchr::memchr2(0x90, 0x9D, bytes)).is_some()
}

/// What a browser would guess from the lines that are not ASCII, unless Windows-1252 reads well.
pub(super) fn guess(bytes: &[u8], sample_bytes: usize) -> &'static encoding_rs::Encoding {
    let mut sample = Vec::new();
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
        if sample.len() >= sample_bytes {
            break;
        }
        if !line.is_ascii() {
            sample.extend_from_slice(line);
        }
    }
    let (western, _) = WINDOWS_1252.decode_without_bom_handling(&sample);
    if is_plausible(&western) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guessed = detector.guess(None, Utf8Detection::Deny);
    let reads_the_same = guessed.decode_without_bom_handling(&sample).0 == western;
    if reads_the_same { WINDOWS_1252 } else { guessed }
}

/// Whether a text looks Western. The detector goes by words, and takes `£3.50` for the Polish `Ł3.50`.
fn is_plausible(text: &str) -> bool {
    let characters: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let mut likely = 0;
    let mut unlikely = 0;
    for &[before, character, after] in characters.array_windows() {
        match character {
            _ if character.is_ascii() => {}
            '£' | '¥' | '€' if after.is_ascii_digit() && before.is_ascii() => likely += 25,
            _ if is_at_home(before, character, after) => likely += 1,
            _ => unlikely += 1,
        }
    }
    likely >= 50 * unlikely
}

/// Whether Western languages put a character between these two.
fn is_at_home(before: char, character: char, after: char) -> bool {
    const PAIRS: &str = "çã çõ çá çà çú éé éç éâ üß öß äß ää öö ñí ñó ñá ñé íñ úñ óñ éñ áñ";
    let lower = |it: char| it.to_lowercase().next().unwrap_or(it);
    let is_accented = |it: char| it >= 'À' && it.is_alphabetic();
    let ends_word = !after.is_alphabetic();
    let is_in_word = before.is_alphabetic() || !ends_word;
    let precedes_vowel = "aeiou".contains(lower(after));
    if is_accented(character)
        && is_accented(after)
        && !PAIRS.contains(&String::from_iter([lower(character), lower(after)]))
    {
        return false;
    }
    match lower(character) {
        // In the places that are left out, these are other alphabets' letters: č, ě, ň, ř, ů, ő, ś.
        'ì' | 'ò' | 'ù' => is_in_word && ends_word,
        'è' | 'ø' => !precedes_vowel,
        'õ' => lower(after) == 'e',
        'œ' => "ui".contains(lower(after)),
        'à' | 'é' | 'å' => true,
        'ð' | 'þ' | 'ý' => false,
        'ß'..='ö' | 'ù'..='ü' => is_in_word,
        '£' | '¥' | '¢' | '±' | '¼' | '½' | '¾' | '×' | '§' => !is_in_word,
        '²' | '³' => ends_word && (before == 'm' || !before.is_alphabetic()),
        '¡' | '¿' | 'µ' => !before.is_alphabetic(),
        '©' | '®' | '™' | 'º' | 'ª' => ends_word,
        '€' | '°' | '\u{a0}' | '«' | '»' | '·' | '´' | '–' | '—' | '‘' | '’' | '“' | '”' | '„'
        | '•' | '…' => !is_accented(before) || !is_accented(after),
        _ => false,
    }
}
