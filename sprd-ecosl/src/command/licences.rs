//! The notices of the fonts that graphs are drawn with, which every copy of the fonts must carry.

use std::process::ExitCode;

use sprd_terminal::destination;
use sprd_terminal::failure::Failure;
use ttf_parser::{Face, name_id};

const UNIFONT: &str = "\
GNU Unifont
===========

Copyright (C) 1998-2024 Roman Czyborra, Paul Hardy, Qianqian Fang, Andrew Miller, Johnnie Weaver,
David Corbett, Nils Moskopp, Rebecca Bettencourt, Ho-Seok Ee, et al.

It is offered under the GNU GPL, version 2 or later, with the GNU font embedding exception, and
under the SIL Open Font License, version 1.1. This program uses it under the second.
";

/// It is looked up while compiling, so that no other licence's text ends up in an executable.
const OPEN_FONT_LICENSE: &str = {
    let texts = spdx::text::LICENSE_TEXTS;
    let mut index = 0;
    while !matches!(texts[index].0.as_bytes(), b"OFL-1.1") {
        index += 1;
    }
    texts[index].1
};

/// What `--licenses` does.
pub fn print_licences() -> ExitCode {
    let text = format!(
        "This program contains two fonts, for EcoSL's graphs.\n\n\
         DejaVu Sans\n===========\n\n{}\n\n{UNIFONT}\n{}\n",
        dejavu_licence().trim_end(),
        OPEN_FONT_LICENSE.trim_end()
    );
    destination::print(&text).map_or_else(Failure::conclude, |()| ExitCode::SUCCESS)
}

/// The font's file holds its own licence.
fn dejavu_licence() -> String {
    let face = Face::parse(dejavu::sans::regular(), 0).expect("DejaVu Sans is a valid font");
    let mut licences = face.names().into_iter().filter(|name| name.name_id == name_id::LICENSE);
    licences.find_map(|name| name.to_string()).expect("DejaVu Sans states its licence")
}
