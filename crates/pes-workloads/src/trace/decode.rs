//! Unpacks and decodes a file as it was saved.
//!
//! Anything that is not UTF-16 or UTF-32 passes as bytes. Only names and ignored text can be
//! outside ASCII, so the code page never matters.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::GzDecoder;

pub(super) type Input<'a> = Box<dyn Read + 'a>;

/// Not every compressor or archiver can be known by its first bytes.
pub(super) const IF_PACKED: &str = "if the file is compressed or an archive, unpack it first";

pub(super) fn plain_text(input: Input) -> io::Result<Input> {
    unpack(input).and_then(decode)
}

fn first_bytes(input: &mut Input, count: u64) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(count).read_to_end(&mut start)?;
    Ok(start)
}

fn unpack(mut input: Input) -> io::Result<Input> {
    let start = first_bytes(&mut input, 2)?;
    let is_gzip = start == [0x1f, 0x8b];
    let input = Cursor::new(start).chain(input);
    Ok(match is_gzip {
        true => Box::new(Gzip::new(input)),
        false => Box::new(input),
    })
}

/// Knows by its first four bytes a file that must be unpacked by other means.
fn refuse_packed(start: &[u8]) -> io::Result<()> {
    let tool = match start {
        b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => {
            let cause = "this is a workbook or a zip archive; save the table as CSV, or unpack it";
            return Err(io::Error::other(cause));
        }
        [0x1f, 0x8b, ..] => "gzip twice",
        [0x1f, 0x9d, ..] => "compress",
        [0x5d, 0, 0, _] => "lzma",
        [b'B', b'Z', b'h', b'1'..=b'9'] => "bzip2",
        b"\xfd7zX" => "xz",
        b"\x28\xb5\x2f\xfd" => "zstd",
        b"\x04\x22\x4d\x18" => "lz4",
        b"LZIP" => "lzip",
        b"7z\xbc\xaf" => "7-Zip",
        _ => return Ok(()),
    };
    let cause = format!("this is compressed with {tool}; unpack it first");
    Err(io::Error::other(cause))
}

/// The members of a gzip file. Tapes, block devices and editors leave padding after them.
struct Gzip<R> {
    /// `None` after the last.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Gzip<R> {
    fn new(input: R) -> Self {
        Self {
            member: Some(GzDecoder::new(BufReader::new(input))),
        }
    }

    /// Skips padding, and returns whether another member follows.
    fn has_member(input: &mut BufReader<R>) -> io::Result<bool> {
        loop {
            match input.fill_buf()?.first() {
                None => return Ok(false),
                Some(0x1f) => return Ok(true),
                Some(0 | 0x1a | b' ' | b'\t' | b'\r' | b'\n') => input.consume(1),
                // It may be rows that were appended, which must not be lost in silence.
                Some(_) => Err(io::Error::other(
                    "data that is not gzip follows the gzip stream",
                ))?,
            }
        }
    }
}

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let goes_on = Self::has_member(member.get_mut())?;
            let ended = self.member.take().filter(|_| goes_on);
            self.member = ended.map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Without a byte-order mark, the zero bytes of an ASCII first character tell the encoding.
fn decode(mut input: Input) -> io::Result<Input> {
    let mut start = first_bytes(&mut input, 4)?;
    refuse_packed(&start)?;
    let (unit_bytes, big_endian, mark_bytes) = match start[..] {
        [0xef, 0xbb, 0xbf, ..] => (1, false, 3),
        [0xff, 0xfe, 0, 0] => (4, false, 4),
        [0, 0, 0xfe, 0xff] => (4, true, 4),
        [0xff, 0xfe, ..] => (2, false, 2),
        [0xfe, 0xff, ..] => (2, true, 2),
        [1..=255, 0, 0, 0] => (4, false, 0),
        [0, 0, 0, 1..=255] => (4, true, 0),
        [1..=255, 0, ..] => (2, false, 0),
        [0, 1..=255, ..] => (2, true, 0),
        _ => (1, false, 0),
    };
    let input = Box::new(Cursor::new(start.split_off(mark_bytes)).chain(input));
    Ok(match unit_bytes {
        1 => input,
        _ => Box::new(WideText {
            input: BufReader::new(input),
            unit_bytes,
            big_endian,
            decoded: Cursor::default(),
            failure: None,
        }),
    })
}

/// UTF-16 or UTF-32, read as UTF-8.
struct WideText<'a> {
    input: BufReader<Input<'a>>,
    unit_bytes: usize,
    big_endian: bool,
    decoded: Cursor<Vec<u8>>,
    /// Held back until the text before it is read, so that it gets the right line.
    failure: Option<io::Error>,
}

impl WideText<'_> {
    fn unit(&mut self) -> io::Result<u32> {
        let mut bytes = [0; 4];
        self.input.read_exact(&mut bytes[..self.unit_bytes])?;
        if self.big_endian {
            bytes[..self.unit_bytes].reverse();
        }
        Ok(u32::from_le_bytes(bytes))
    }

    fn character(&mut self) -> io::Result<char> {
        let character = match self.unit()? {
            high @ 0xd800..0xdc00 => {
                let pair = [high as u16, self.unit()? as u16];
                char::decode_utf16(pair).next().and_then(Result::ok)
            }
            unit => char::from_u32(unit),
        };
        let bits = 8 * self.unit_bytes;
        let cause = || format!("the text is not valid UTF-{bits}; {IF_PACKED}");
        character.ok_or_else(|| io::Error::other(cause()))
    }

    fn decode_some(&mut self) -> io::Result<()> {
        while self.decoded.get_ref().len() < 4096 && !self.input.fill_buf()?.is_empty() {
            let mut utf8 = [0; 4];
            let utf8 = self.character()?.encode_utf8(&mut utf8);
            self.decoded.get_mut().extend(utf8.bytes());
        }
        Ok(())
    }
}

impl Read for WideText<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() && self.failure.is_none() {
            self.decoded = Cursor::default();
            self.failure = self.decode_some().err();
        }
        match self.decoded.read(buffer)? {
            0 => self.failure.take().map_or(Ok(0), Err),
            length => Ok(length),
        }
    }
}
