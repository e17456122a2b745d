//! Base64 and hex decoding with the stopping rules of `Uint8Array`, which no general codec has.

#[derive(Clone, Copy, PartialEq)]
pub enum LastChunk {
    Loose,
    Strict,
    StopBeforePartial,
}

/// What was decoded before the text ended, the room ran out or an error was met.
#[derive(Default)]
pub struct Decoded {
    pub bytes: Vec<u8>,
    /// How many units of the text `bytes` stands for.
    pub read: usize,
    pub malformed: bool,
}

pub fn alphabet(url_safe: bool) -> &'static [u8; 64] {
    match url_safe {
        false => b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
        true => b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_",
    }
}

pub fn encode(bytes: &[u8], alphabet: &[u8; 64], padded: bool) -> Vec<u8> {
    let mut text = Vec::with_capacity(bytes.len().div_ceil(3) * 4);
    for chunk in bytes.chunks(3) {
        let bits =
            chunk.iter().zip([16, 8, 0]).fold(0, |bits, (&byte, shift)| bits | usize::from(byte) << shift);
        text.extend([18, 12, 6, 0][..=chunk.len()].iter().map(|shift| alphabet[bits >> shift & 63]));
    }
    if padded {
        text.resize(text.len().next_multiple_of(4), b'=');
    }
    text
}

pub fn decode(text: &[u8], alphabet: &[u8; 64], last_chunk: LastChunk, room: usize) -> Decoded {
    let mut decoded = Decoded::default();
    decoded.malformed = room > 0 && decode_into(&mut decoded, text, alphabet, last_chunk, room).is_none();
    decoded
}

fn decode_into(
    decoded: &mut Decoded,
    text: &[u8],
    alphabet: &[u8; 64],
    last_chunk: LastChunk,
    room: usize,
) -> Option<()> {
    let mut values = [None; 256];
    alphabet.iter().zip(0u32..).for_each(|(&letter, value)| values[usize::from(letter)] = Some(value));
    let mut letters = text.iter().enumerate().filter(|(_, letter)| !letter.is_ascii_whitespace()).peekable();
    let (mut bits, mut count) = (0u32, 0);
    while let Some((index, &letter)) = letters.next_if(|(_, letter)| **letter != b'=') {
        bits |= values[usize::from(letter)]? << (18 - 6 * count);
        if count >= 2 && count > room - decoded.bytes.len() {
            return Some(());
        }
        count += 1;
        if count == 4 {
            decoded.bytes.extend(&bits.to_be_bytes()[1..]);
            (bits, count, decoded.read) = (0, 0, index + 1);
            if decoded.bytes.len() == room {
                return Some(());
            }
        }
    }
    let padding = std::iter::from_fn(|| letters.next_if(|(_, letter)| **letter == b'=')).count();
    if letters.next().is_some() || (padding > 0 && (count < 2 || count + padding > 4)) {
        return None;
    }
    if count > 0 {
        let bytes = bits.to_be_bytes();
        match (last_chunk, count + padding == 4) {
            (LastChunk::StopBeforePartial, false) => return Some(()),
            (LastChunk::Strict, complete) if !complete || bytes[count] != 0 => return None,
            (LastChunk::Loose, false) if padding > 0 || count == 1 => return None,
            _ => decoded.bytes.extend(&bytes[1..count]),
        }
    }
    decoded.read = text.len();
    Some(())
}

pub fn decode_hex(text: &[u8], room: usize) -> Decoded {
    if text.len() % 2 == 1 {
        return Decoded { malformed: true, ..Decoded::default() };
    }
    let digit = |letter: u8| char::from(letter).to_digit(16);
    let pairs = text.chunks(2).take(room);
    let bytes: Vec<u8> =
        pairs.clone().map_while(|pair| Some((digit(pair[0])? * 16 + digit(pair[1])?) as u8)).collect();
    Decoded { read: 2 * bytes.len(), malformed: bytes.len() < pairs.len(), bytes }
}
