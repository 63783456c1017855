fn main() {
    let _ = sprd::include_sprd!("sheets/mistake.sprd");
}
