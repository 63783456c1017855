fn main() {
    let _ = sprd::sprd!(
        r"V(1,0): 3
V(2,0): '日本語' ≤"
    );
}
