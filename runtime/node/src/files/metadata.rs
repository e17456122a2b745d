//! What the system knows about a file.

use std::fs::{self, FileType, Metadata};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::time::{Duration, UNIX_EPOCH};

use jsmelt_builtins::support::*;
use rustix::fs::{StatFs, Timespec, Timestamps};

use super::descriptors::file;
use super::job::{Answer, on_place};
use super::place::Place;

const NANOSECONDS: i128 = 1_000_000_000;

pub const FILE: i32 = 1;
pub const FOLDER: i32 = 2;

/// One of the `UV_DIRENT_` constants.
pub fn kind_number(kind: FileType) -> i32 {
    let tests = [
        kind.is_file(),
        kind.is_dir(),
        kind.is_symlink(),
        kind.is_fifo(),
        kind.is_socket(),
        kind.is_char_device(),
        kind.is_block_device(),
    ];
    (1..).zip(tests).find(|&(_, passes)| passes).map_or(0, |(number, _)| number)
}

/// The kind of a descriptor's file, or of what a path leads to. It is 0 for any failure.
pub fn kind(cx: &mut Realm, args: Args) -> Result<Value> {
    let of = |found: io::Result<Metadata>| found.map_or(0, |found| kind_number(found.file_type()));
    if let Some(descriptor) = args.get(0).as_number() {
        return Ok(Value::int(of(file(cx, descriptor as i32).and_then(|file| file.metadata()))));
    }
    on_place(cx, args, "stat", move |place| {
        Ok(match place {
            Place::Embedded { .. } if place.is_embedded_folder() => FOLDER,
            Place::Embedded { .. } => FILE,
            _ => of(fs::metadata(place.on_disk())),
        } as usize)
    })
}

/// What `stat` tells.
pub struct Status {
    pub dev: u64,
    pub mode: u32,
    pub nlink: u64,
    pub uid: u32,
    pub gid: u32,
    pub rdev: u64,
    pub blksize: u64,
    pub ino: u64,
    pub size: u64,
    pub blocks: u64,
    /// The seconds and nanoseconds of the last access, modification and change, and of the birth.
    pub times: [(i64, i64); 4],
}

impl Status {
    pub fn of(found: &Metadata) -> Status {
        let birth: Duration =
            found.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
        Status {
            dev: found.dev(),
            mode: found.mode(),
            nlink: found.nlink(),
            uid: found.uid(),
            gid: found.gid(),
            rdev: found.rdev(),
            blksize: found.blksize(),
            ino: found.ino(),
            size: found.size(),
            blocks: found.blocks(),
            times: [
                (found.atime(), found.atime_nsec()),
                (found.mtime(), found.mtime_nsec()),
                (found.ctime(), found.ctime_nsec()),
                (birth.as_secs() as i64, birth.subsec_nanos().into()),
            ],
        }
    }
}

/// The second argument is the prototype of the result. With `true` in its place, each field is decimal text, from
/// which a BigInt can be made, and times are in nanoseconds.
impl Answer for Status {
    fn into_value(self: Box<Self>, cx: &mut Realm, args: Args) -> Result<Value> {
        let is_exact = args.get(1) == Value::TRUE;
        let counts = [
            ("dev", self.dev),
            ("mode", self.mode.into()),
            ("nlink", self.nlink),
            ("uid", self.uid.into()),
            ("gid", self.gid.into()),
            ("rdev", self.rdev),
            ("blksize", self.blksize),
            ("ino", self.ino),
            ("size", self.size),
            ("blocks", self.blocks),
        ];
        let names = [
            ("atimeMs", "atimeNs"),
            ("mtimeMs", "mtimeNs"),
            ("ctimeMs", "ctimeNs"),
            ("birthtimeMs", "birthtimeNs"),
        ];
        let fields = cx.new_object_with_prototype(args.get(1).as_object());
        for (name, count) in counts {
            let value = if is_exact { decimal(cx, count.into()) } else { count.into() };
            add_field(cx, fields, name, value);
        }
        for ((name, exact_name), (seconds, nanoseconds)) in names.into_iter().zip(self.times) {
            if is_exact {
                let value = decimal(cx, i128::from(seconds) * NANOSECONDS + i128::from(nanoseconds));
                add_field(cx, fields, exact_name, value);
            } else {
                add_field(cx, fields, name, Value::from(seconds as f64 * 1e3 + nanoseconds as f64 / 1e6));
            }
        }
        Ok(fields.into())
    }
}

/// As text, since a double cannot hold every count.
impl Answer for StatFs {
    fn into_value(self: Box<Self>, cx: &mut Realm, _: Args) -> Result<Value> {
        let StatFs { f_type, f_bsize, f_blocks, f_bfree, f_bavail, f_files, f_ffree, .. } = *self;
        let counts = [f_type as u64, f_bsize as u64, f_blocks, f_bfree, f_bavail, f_files, f_ffree];
        crate::array_of(cx, counts, |cx, count| Ok(decimal(cx, count.into())))
    }
}

fn decimal(cx: &mut Realm, number: i128) -> Value {
    cx.new_string(&number.to_string()).into()
}

/// The times of access and of change, in seconds, that are the second and third arguments.
pub fn times(cx: &mut Realm, args: Args) -> Result<Timestamps> {
    let time = |seconds: f64| Timespec {
        tv_sec: seconds.floor() as _,
        tv_nsec: ((seconds - seconds.floor()) * 1e9).min(999_999_999.0) as _,
    };
    let last_access = time(args.get(1).to_number(cx)?);
    let last_modification = time(args.get(2).to_number(cx)?);
    Ok(Timestamps { last_access, last_modification })
}

/// The user and the group that are the second and third arguments. -1 leaves one as it is.
pub fn owner(cx: &mut Realm, args: Args) -> Result<(Option<u32>, Option<u32>)> {
    let mut id = |index| args.get(index).to_uint32(cx).map(|id| Some(id).filter(|&id| id != u32::MAX));
    Ok((id(1)?, id(2)?))
}
