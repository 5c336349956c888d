//! The memory limit of a run, and its default.

use std::io::Write;

use crate::{Control, Error};

/// The default limit, as a share of the memory that the machine or the container has.
const DEFAULT_SHARE: f64 = 0.8;

/// Reads a size such as `512M` or `1.5GiB`. Each unit is 1024 of the one before.
pub(super) fn size(text: &str) -> Result<u64, String> {
    let lower = text.to_ascii_lowercase();
    let (number, unit) =
        lower.split_at(lower.find(|c: char| c.is_alphabetic()).unwrap_or(lower.len()));
    let power = ["", "k", "m", "g", "t"].iter().position(|prefix| {
        unit.strip_prefix(prefix).is_some_and(|rest| ["", "b", "ib"].contains(&rest))
    });
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024_f64.powi(power as i32)) as u64)
        }
        _ => Err("expected a size such as 512M or 8G".into()),
    }
}

/// The least of the machine's memory and the limits of this process's control groups, on Linux.
fn available() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let memory = read("/proc/meminfo")?;
    let kibibytes: u64 =
        memory.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse().ok()?;
    let groups = read("/proc/self/cgroup").unwrap_or_default();
    let groups = groups.lines().filter_map(|line| line.splitn(3, ':').nth(2));
    let files =
        groups.flat_map(|group| std::path::Path::new(group).ancestors()).flat_map(|group| {
            let group = group.display();
            [
                format!("/sys/fs/cgroup{group}/memory.max"),
                format!("/sys/fs/cgroup/memory{group}/memory.limit_in_bytes"),
            ]
        });
    files.filter_map(|file| read(&file)?.trim().parse().ok()).chain([kibibytes << 10]).min()
}

/// Computations stop by themselves near the limit. Should one pass it, the process ends at once,
/// which is safe because files are only ever replaced whole.
pub(super) fn limited(control: Control, limit: Option<u64>) -> Control {
    let limit = move || limit.or_else(|| Some((available()? as f64 * DEFAULT_SHARE) as u64));
    control.with_memory_watch(limit, |_| {
        drop(writeln!(std::io::stderr(), "error: {}", Error::MemoryLimit));
        std::process::exit(3)
    })
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_have_units() {
        assert_eq!(
            ["4096", "4k", "1.5GiB", "2 MB"].map(size),
            [4096, 4096, 3 << 29, 2 << 20].map(Ok)
        );
        assert!(["", "G", "-1G", "0", "4 gigs", "nan"].iter().all(|text| size(text).is_err()));
    }
}
