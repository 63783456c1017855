fn main() {
    let _ = sprd::include_sprd!("sheets/missing.sprd");
}
