#![deny(deprecated)]

fn main() {
    let _ = sprd::include_sprd!("sheets/windows_1252.sprd");
}
