//! Long lists of integers in generated code. rustc reads a string far faster than an array, and people read runs.

/// Words that are each an integer, or `first:step:count` for a run of them.
#[derive(Clone, Copy, Debug)]
pub struct Table(pub &'static str);

impl Table {
    pub fn iter(self) -> impl Iterator<Item = i64> {
        self.0.split_ascii_whitespace().flat_map(|word| {
            let mut fields = word
                .split(':')
                .map(|field| field.parse::<i64>().expect("a generated table holds integers"));
            let first = fields.next().unwrap_or(0);
            let step = fields.next().unwrap_or(0);
            let count = fields.next().unwrap_or(1);
            (0..count).map(move |at| first.wrapping_add(step.wrapping_mul(at)))
        })
    }

    pub fn indices(self) -> Vec<usize> {
        self.iter().map(|index| index as usize).collect()
    }
}
