//! The files inside an executable, in the form that the compiler writes and the program reads.
//!
//! An archive is a count, a row for each entry in the order of their names, the names, and the
//! contents. Numbers are 64 bits, little-endian. It is searched in place, so its size costs no time.

/// No one can make a file under `/proc`, so no path on a disk starts with this.
pub const ROOT: &str = "/proc/jsmelt";
/// Where names start from. A path that goes one folder above them is still under [`ROOT`].
pub const TOP: &str = "/proc/jsmelt/app";

/// The offset and length of the name, the same of the content, and the kind.
const ROW: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Executable,
    /// A compiled module, whose text is not kept.
    Module,
    /// Other folders are known from the names in them.
    EmptyFolder,
}

/// All that comes before the contents, for entries of a name, a kind and a size, sorted by name.
pub fn index(entries: &[(&str, Kind, u64)]) -> Vec<u8> {
    let mut name_offset = 8 * (1 + ROW * entries.len()) as u64;
    let mut content_offset = name_offset + entries.iter().map(|entry| entry.0.len() as u64).sum::<u64>();
    let mut numbers = vec![entries.len() as u64];
    for &(name, kind, size) in entries {
        numbers.extend([name_offset, name.len() as u64, content_offset, size, kind as u64]);
        name_offset += name.len() as u64;
        content_offset += size;
    }
    let names = entries.iter().flat_map(|entry| entry.0.bytes());
    numbers.into_iter().flat_map(u64::to_le_bytes).chain(names).collect()
}

#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [u8]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub content: &'a [u8],
}

impl<'a> Reader<'a> {
    fn number(self, position: usize) -> Option<usize> {
        usize::try_from(u64::from_le_bytes(*self.0.get(8 * position..)?.first_chunk()?)).ok()
    }

    fn bytes(self, position: usize) -> Option<&'a [u8]> {
        self.0.get(self.number(position)?..)?.get(..self.number(position + 1)?)
    }

    fn entry(self, index: usize) -> Option<Entry<'a>> {
        let row = 1 + ROW * Some(index).filter(|&index| Some(index) < self.number(0))?;
        let kinds = [Kind::File, Kind::Executable, Kind::Module, Kind::EmptyFolder];
        let (name, kind) = (str::from_utf8(self.bytes(row)?).ok()?, *kinds.get(self.number(row + 4)?)?);
        Some(Entry { name, kind, content: self.bytes(row + 2)? })
    }

    /// The entries whose names start with `prefix`, in order.
    pub fn starting_with(self, prefix: &str) -> impl Iterator<Item = Entry<'a>> {
        let (mut low, mut high) = (0, self.number(0).unwrap_or(0));
        while low < high {
            let middle = low.midpoint(high);
            match self.entry(middle) {
                Some(entry) if entry.name < prefix => low = middle + 1,
                _ => high = middle,
            }
        }
        (low..).map_while(move |index| self.entry(index).filter(|entry| entry.name.starts_with(prefix)))
    }

    pub fn find(self, name: &str) -> Option<Entry<'a>> {
        self.starting_with(name).next().filter(|entry| entry.name == name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_written_is_found() {
        let entries = [("a.txt", Kind::File, 2), ("a/b", Kind::Module, 0), ("a/c", Kind::Executable, 1)];
        let bytes = [index(&entries), b"xyz".to_vec()].concat();
        let reader = Reader(&bytes);
        assert_eq!(reader.find("a/c"), Some(Entry { name: "a/c", kind: Kind::Executable, content: b"z" }));
        assert_eq!(Vec::from_iter(reader.starting_with("a/").map(|entry| entry.name)), ["a/b", "a/c"]);
        assert_eq!([reader.find("a"), reader.find("b"), Reader(&[]).find("a")], [None; 3]);
    }
}
