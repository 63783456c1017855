use sprd_runtime::syntax::decode;

const TEXT: &str = "V(0,0): '£😀'\r\n";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    Some(0xFEFF).into_iter().chain(text.encode_utf16()).flat_map(bytes_of).collect()
}

#[test]
fn unicode_needs_no_warning() {
    let marked = format!("\u{feff}{}", TEXT).into_bytes();
    for bytes in
        &[TEXT.into(), marked, utf16(TEXT, u16::to_le_bytes), utf16(TEXT, u16::to_be_bytes)]
    {
        let decoded = decode(bytes).unwrap();
        assert_eq!((&*decoded.text, decoded.warning), (TEXT, None));
    }
}

#[test]
fn anything_else_is_windows_1252() {
    let decoded = decode(b"\xC3\xA9 \xA3\x80\x81\x93\x9F\xFF").unwrap();
    assert_eq!(decoded.text, "Ã© £€\u{81}“Ÿÿ");
    assert_eq!(decoded.warning.map(|warning| warning.offset), decoded.text.find('£'));
}

#[test]
fn malformed_utf16_is_an_error_with_its_place() {
    for &(ending, cause) in &[(&b"x"[..], "middle of a character"), (b"\x00\xD8x\x00", "D800")] {
        let bytes = [&utf16("a\nbc", u16::to_le_bytes), ending].concat();
        let error = decode(&bytes).unwrap_err();
        assert_eq!((error.line, error.column), (2, 3));
        assert!(error.to_string().contains(cause), "{}", error);
    }
}
