fn main() {
    let _ = sprd::ecosl! { print("a\n"); };
}
