//! Labels that say that a row is a total.

use std::sync::LazyLock;

use foldhash::HashSet;

use crate::engine::value::folded;

/// In English, German, French, Spanish, Portuguese, Italian, Dutch, the Nordic and the Slavic languages, and others.
const TOTALS: &str = "total totals subtotal subtotals grandtotal sum \
    summe summen gesamt insgesamt gesamtsumme gesamtbetrag gesamtergebnis zwischensumme endsumme zusammen \
    totaux somme totale totali subtotale somma totales suma soma totais totaal subtotaal eindtotaal som \
    totalt summa delsumma ialt yhteensä razem ogółem łącznie celkem součet spolu celkom összesen ukupno skupaj \
    kokku kopā viso toplam σύνολο итого итог всего разом всього усього общо 合計 小計 合计 小计 总计 합계";

/// Words that may stand beside one of those without making it a name.
const QUALIFIERS: &str = "grand sub account accounts net gross overall running page column order invoice amount \
    amounts due all of for the year month week day period annual yearly monthly weekly daily portfolio \
    sous général general geral generale complessivo gran importe montant ht ttc netto brutto betrag i iš ara genel общий";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    /// `Total:`, `Account Total`
    Certain,
    /// `Food Total`, or the toothpaste `Colgate Total`
    EndsSo,
    /// `Total expenses`, or the company `Total Energies`
    StartsSo,
}

/// A test that lets few other fields through, and is quick enough for every row.
#[inline(always)]
pub(super) fn may_be(field: &[u8]) -> bool {
    let small = |bytes: &[u8; 3]| bytes.map(|byte| byte | 0x20);
    let (Some(start), Some(end)) = (field.first_chunk(), field.last_chunk()) else { return false };
    let is_odd = |byte: u8| !byte.is_ascii_alphanumeric();
    if end[2].is_ascii_digit() && !start[0].is_ascii_alphabetic() && start[0].is_ascii() {
        return false;
    }
    is_odd(start[0])
        || is_odd(end[2])
        || !(start.is_ascii() && end.is_ascii())
        || matches!(
            &small(start),
            b"tot"
                | b"sub"
                | b"sum"
                | b"som"
                | b"sou"
                | b"gra"
                | b"ges"
                | b"ins"
                | b"zwi"
                | b"zus"
                | b"raz"
                | b"cel"
                | b"spo"
                | b"uku"
                | b"sku"
                | b"top"
                | b"ial"
                | b"i a"
                | b"kok"
                | b"vis"
        )
        || matches!(
            &small(end),
            b"tal"
                | b"als"
                | b"ale"
                | b"aal"
                | b"mme"
                | b"mma"
                | b"amt"
                | b"sum"
                | b"lam"
                | b"ttc"
                | b" ht"
        )
}

/// A second test, for files whose every row has accents or punctuation. Unlike folding, it allocates nothing.
fn has_likely_word(field: &str) -> bool {
    static STARTS: LazyLock<HashSet<u64>> = LazyLock::new(|| {
        let spellings = TOTALS.split(' ').chain(["alt"]).flat_map(|word| {
            let (initial, rest) = word.split_at(word.ceil_char_boundary(1));
            [word.to_owned(), word.to_uppercase(), initial.to_uppercase() + rest]
        });
        spellings.map(|word| start_of(&word)).collect()
    });
    let is_gap = |it: char| it < 'À' && !it.is_ascii_alphabetic();
    field.split(is_gap).any(|word| word.len() >= 3 && STARTS.contains(&start_of(word)))
}

/// About three letters, without the case of ASCII ones.
fn start_of(word: &str) -> u64 {
    let length = if word.as_bytes()[0].is_ascii() { 3 } else { 6 };
    word.bytes().take(length).fold(0, |start, byte| start << 8 | u64::from(byte | 0x20))
}

pub(super) fn read(field: &str) -> Option<Label> {
    const LONGEST: usize = 80;
    if field.len() > LONGEST || !has_likely_word(field) {
        return None;
    }
    // A unit, as in `Total (EUR)`, says nothing.
    let text = folded(field.split('(').next()?).replace("i alt", "ialt");
    let words: Vec<_> =
        text.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty()).collect();
    let is_total = |word: &str| TOTAL_WORDS.contains(word);
    let starts_so = is_total(words.first()?) || words.get(..2) == Some(&["grand", "total"]);
    let ends_so = is_total(words.last()?);
    let is_bare =
        words.iter().all(|word| is_total(word) || QUALIFIERS.split(' ').any(|it| it == *word));
    // `Total 4711` is a petrol station, and `Total 2026` a total.
    let mut numbers = text.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
    let has_only_years =
        numbers.all(|it| it.len() == 4 && (it.starts_with("19") || it.starts_with("20")));
    match () {
        () if !words.iter().any(|word| is_total(word)) => None,
        () if is_bare && has_only_years => Some(Label::Certain),
        () if (starts_so || ends_so) && text.trim_end().ends_with(':') => Some(Label::Certain),
        () if ends_so && words.len() > 1 => Some(Label::EndsSo),
        () => starts_so.then_some(Label::StartsSo),
    }
}

static TOTAL_WORDS: LazyLock<HashSet<String>> =
    LazyLock::new(|| TOTALS.split(' ').map(folded).collect());

#[cfg(test)]
mod tests {
    use super::{Label, TOTALS, may_be, read};

    #[test]
    fn the_quick_test_lets_every_word_through() {
        for word in TOTALS.split(' ') {
            for label in [word.to_owned(), word.to_uppercase(), format!("  {word}:")] {
                assert!(
                    may_be(label.as_bytes()) && read(&label) == Some(Label::Certain),
                    "{label}"
                );
            }
        }
    }
}
