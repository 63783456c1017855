fn main() {
    let _ = sprd::include_sprd!(concat!("sheets/", "mistake.sprd"));
}
