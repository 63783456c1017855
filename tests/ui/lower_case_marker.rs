fn main() {
    let _ = sprd::sprd! {
        v(1,0): 3
    };
}
