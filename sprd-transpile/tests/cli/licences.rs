//! The notices of the fonts in the tool.

use crate::folder::Folder;

#[test]
fn both_fonts_come_with_their_copyright_and_their_whole_licence() {
    let text = Folder::new().run("--licenses").quietly();
    for part in [
        "Copyright (c) 2003 by Bitstream",
        "Copyright (c) 2006 by Tavmjong Bah",
        "Roman Czyborra",
        "SIL OPEN FONT LICENSE",
        "OTHER DEALINGS IN THE FONT SOFTWARE",
    ] {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
