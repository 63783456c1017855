//! Where in the source the bytes of some code are spelled.

use std::ops::Range;

pub(super) enum Spelling {
    /// The code is a line of the source.
    Source,
    /// F puts the code together. Each byte is spelled by a character or an escape in a string, or else is computed.
    Assembled(Vec<Option<Range<usize>>>),
}

impl Spelling {
    /// The source of these bytes, if it is in one piece.
    pub fn whole(&self, span: Range<usize>) -> Option<Range<usize>> {
        let (source, is_whole) = self.tail(span)?;
        is_whole.then_some(source)
    }

    /// The source of as many of the last of these bytes as are in one piece, and whether that is all of them.
    pub fn tail(&self, span: Range<usize>) -> Option<(Range<usize>, bool)> {
        let Spelling::Assembled(bytes) = self else { return Some((span, true)) };
        let mut earlier = bytes[span].iter().rev();
        let mut source = earlier.next()?.clone()?;
        for byte in earlier {
            match byte {
                // The bytes of one character share their source.
                Some(byte) if byte.end == source.start || byte.start == source.start => {
                    source.start = byte.start;
                }
                _ => return Some((source, false)),
            }
        }
        Some((source, true))
    }
}
