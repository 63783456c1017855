fn main() {
    let _ = sprd::include_sprd!("sheets/prose.sprd");
}
