//! All of the runtime that differs between processors and operating systems.

use std::arch::asm;
use std::cell::Cell;

pub(crate) const HUGE_PAGE: usize = 2 << 20;
#[cfg(target_os = "linux")]
const SMALL_PAGE: usize = 4 << 10;

/// The system's shell, and its option that runs one line.
pub const SHELL: (&str, &str) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };

/// Drops the fraction. NaN and numbers out of range give `i64::MIN` or `i64::MAX`, or else 0.
#[inline(always)]
pub(crate) fn truncate(number: f64) -> i64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE2. Rust's own cast adds a costly saturation.
    unsafe {
        use std::arch::x86_64::{_mm_cvttsd_si64, _mm_set_sd};
        _mm_cvttsd_si64(_mm_set_sd(number))
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        number as i64
    }
}

/// The double whose bits are `bits + offset`. Bits that come from memory stay in a vector register throughout, which LLVM
/// would not choose.
#[inline(always)]
pub(crate) fn offset_double(bits: u64, offset: u64) -> f64 {
    #[cfg(all(target_arch = "x86_64", not(target_feature = "avx")))]
    {
        let (mut number, offset) = (f64::from_bits(bits), f64::from_bits(offset));
        // SAFETY: this only adds two registers.
        unsafe {
            asm!("paddq {}, {}", inout(xmm_reg) number, in(xmm_reg) offset, options(pure, nomem, nostack, preserves_flags));
        }
        number
    }
    #[cfg(not(all(target_arch = "x86_64", not(target_feature = "avx"))))]
    f64::from_bits(bits.wrapping_add(offset))
}

/// Keeps a rare way a branch. LLVM would otherwise compute both ways, and select between them on the usual one.
#[inline(always)]
pub(crate) fn keep_branch() {
    std::hint::cold_path();
    // SAFETY: this is an empty instruction.
    unsafe { asm!("", options(nomem, nostack, preserves_flags)) };
}

/// Starts to load memory that will soon be read.
#[inline(always)]
pub(crate) fn prefetch(address: usize) {
    // SAFETY: a prefetch never faults, and changes nothing that a program can see.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("prefetcht0 [{}]", in(reg) address, options(readonly, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("prfm pldl1keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags));
    }
}

/// Asks for huge pages behind a large allocation. They spare most page faults and misses of the TLB.
#[inline]
pub(crate) fn prefer_huge_pages(address: *mut u8, size: usize) {
    #[cfg(target_os = "linux")]
    if size >= HUGE_PAGE && !address.is_null() {
        // Advice for only a part of a mapping would split it, and `realloc` could then not move it whole.
        let start = address.map_addr(|address| address & !(SMALL_PAGE - 1));
        // SAFETY: this advice changes no memory's content, and its failure does no harm.
        unsafe { libc::madvise(start.cast(), size + (address.addr() - start.addr()), libc::MADV_HUGEPAGE) };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (address, size);
}

/// Lets the system take back the whole pages in a range that stays allocated.
///
/// # Safety
/// The contents of the range must not be needed.
pub(crate) unsafe fn discard_pages(address: *mut u8, size: usize) {
    // SAFETY: the caller vouches for the range. The system would round a length up, past the range where pages are
    // larger than blocks, so it is rounded down. A failure only leaves the pages as they are.
    #[cfg(unix)]
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE).cast_unsigned() as usize;
        let skipped = address.align_offset(page).min(size);
        libc::madvise(address.add(skipped).cast(), (size - skipped) / page * page, libc::MADV_DONTNEED)
    };
    #[cfg(not(unix))]
    let _ = (address, size);
}

/// Has the C library give the system what has been freed. Only glibc's needs to be asked.
pub(crate) fn trim_allocator() {
    // SAFETY: this touches no memory that is in use.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0)
    };
}

#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let pointer: usize;
    // SAFETY: this only copies a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

/// In words.
pub(crate) const SAVED_REGISTERS: usize =
    if cfg!(all(target_arch = "x86_64", not(windows))) { 8 } else { 28 };

/// The registers that callers expect to be preserved, where they may keep their only reference.
#[inline(always)]
pub(crate) fn saved_registers() -> [usize; SAVED_REGISTERS] {
    let mut saved = [0; SAVED_REGISTERS];
    // SAFETY: this only stores registers, within the array.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!(
            "mov [rax], rbx", "mov [rax + 8], rbp", "mov [rax + 16], r12", "mov [rax + 24], r13",
            "mov [rax + 32], r14", "mov [rax + 40], r15", "mov [rax + 48], rsi", "mov [rax + 56], rdi",
            in("rax") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
        #[cfg(all(target_arch = "x86_64", windows))]
        asm!(
            "movups [rax + 64], xmm6", "movups [rax + 80], xmm7", "movups [rax + 96], xmm8",
            "movups [rax + 112], xmm9", "movups [rax + 128], xmm10", "movups [rax + 144], xmm11",
            "movups [rax + 160], xmm12", "movups [rax + 176], xmm13", "movups [rax + 192], xmm14",
            "movups [rax + 208], xmm15",
            in("rax") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        asm!(
            "stp x19, x20, [x0]", "stp x21, x22, [x0, 16]", "stp x23, x24, [x0, 32]",
            "stp x25, x26, [x0, 48]", "stp x27, x28, [x0, 64]", "str x29, [x0, 80]",
            "stp d8, d9, [x0, 96]", "stp d10, d11, [x0, 112]", "stp d12, d13, [x0, 128]",
            "stp d14, d15, [x0, 144]",
            in("x0") saved.as_mut_ptr(), options(nostack, preserves_flags),
        );
    }
    saved
}

/// The lowest and highest address of the thread's own stack.
#[inline]
pub(crate) fn thread_stack() -> Option<(usize, usize)> {
    thread_local!(static EXTENT: Cell<Option<(usize, usize)>> = const { Cell::new(None) });
    EXTENT.get().or_else(|| stack_extent().inspect(|&extent| EXTENT.set(Some(extent))))
}

/// The main thread's stack grows on demand, and if the address space is capped and full by then,
/// the process gets SIGSEGV. So under a cap it is grown at once, which takes one page of memory.
///
/// # Safety
/// `low` must be the bottom of the main thread's stack, far from every frame.
#[cfg(target_os = "linux")]
unsafe fn claim_stack(low: usize) {
    let mut cap = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the second call writes to unused stack. The kernel does it, so a refusal is no fault.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_AS, &mut cap) == 0 && cap.rlim_cur != libc::RLIM_INFINITY {
            libc::syscall(libc::SYS_getcpu, low.next_multiple_of(SMALL_PAGE) + SMALL_PAGE, 0_usize, 0_usize);
        }
    }
}

#[cfg(target_os = "linux")]
fn stack_extent() -> Option<(usize, usize)> {
    // SAFETY: each call gets valid pointers, and the attributes are destroyed only once made.
    unsafe {
        // For the main thread `pthread_getattr_np` parses /proc, which would slow every start.
        if libc::syscall(libc::SYS_gettid) == libc::c_long::from(libc::getpid()) {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            let program_name = libc::getauxval(libc::AT_EXECFN) as usize;
            if libc::getrlimit(libc::RLIMIT_STACK, &mut limit) == 0 && program_name != 0 {
                let low = program_name - (limit.rlim_cur as usize).min(crate::stack::MOST_STACK);
                if (low + 16 * SMALL_PAGE..program_name).contains(&stack_pointer()) {
                    claim_stack(low);
                }
                return Some((low, program_name));
            }
        }
        let mut attributes = std::mem::zeroed();
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) != 0 {
            return None;
        }
        let (mut low, mut size) = (std::ptr::null_mut(), 0);
        let status = libc::pthread_attr_getstack(&attributes, &mut low, &mut size);
        libc::pthread_attr_destroy(&mut attributes);
        (status == 0).then(|| (low as usize, low as usize + size))
    }
}

#[cfg(target_os = "macos")]
fn stack_extent() -> Option<(usize, usize)> {
    // SAFETY: both calls only read the current thread's description.
    unsafe {
        let high = libc::pthread_get_stackaddr_np(libc::pthread_self()) as usize;
        Some((high - libc::pthread_get_stacksize_np(libc::pthread_self()), high))
    }
}

#[cfg(windows)]
fn stack_extent() -> Option<(usize, usize)> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
    }
    let (mut low, mut high) = (0, 0);
    GetCurrentThreadStackLimits(&mut low, &mut high);
    Some((low, high))
}

#[cfg(not(any(target_os = "linux", target_os = "macos", windows)))]
fn stack_extent() -> Option<(usize, usize)> {
    None
}

/// Waits until a non-blocking descriptor can take more, or has failed.
pub fn wait_to_write(descriptor: i32) {
    #[cfg(unix)]
    // SAFETY: the pointer is to one valid entry, and any descriptor may be polled.
    unsafe {
        libc::poll(&mut libc::pollfd { fd: descriptor, events: libc::POLLOUT, revents: 0 }, 1, -1);
    }
    #[cfg(not(unix))]
    {
        let _ = descriptor;
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

/// The seconds at which a file was read, changed and written, then its user and group.
#[cfg(unix)]
pub fn times_and_owner(file: &std::fs::Metadata) -> [i64; 5] {
    use std::os::unix::fs::MetadataExt;
    [file.atime(), file.ctime(), file.mtime(), file.uid().into(), file.gid().into()]
}

#[cfg(not(unix))]
pub fn times_and_owner(file: &std::fs::Metadata) -> [i64; 5] {
    let seconds = |time: std::io::Result<std::time::SystemTime>| {
        time.ok()
            .and_then(|time| time.duration_since(std::time::UNIX_EPOCH).ok())
            .map_or(0, |age| age.as_secs() as i64)
    };
    [seconds(file.accessed()), seconds(file.created()), seconds(file.modified()), 0, 0]
}
