fn main() {
    let _ = sprd::sprd!(r"V(1,0): '\ud800'");
}
