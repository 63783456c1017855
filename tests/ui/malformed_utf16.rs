fn main() {
    let _ = sprd::include_sprd!("sheets/half_a_character.sprd");
}
