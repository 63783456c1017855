fn main() {
    let _ = sprd::sprd!(include_str!("sheets/mistake.sprd"));
}
