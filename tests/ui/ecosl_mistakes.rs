fn main() {
    let _ = sprd::ecosl! {
        total = 0;
        conout(summ(totl));
    };
}
