fn main() {
    let _ = sprd::sprd!("V(0,0): 3", warnings = true);
}
