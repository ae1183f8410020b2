//! The cores and memory that a run may count on.

use std::fs::read_to_string;
use std::path::Path;

/// What a run may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Machine {
    /// Threads, which set the default number of chains.
    pub threads: usize,
    /// Bytes of memory.
    pub memory: u64,
}

impl Machine {
    /// The cores of this process and the memory that is free for it, within its cgroup and address-space limits.
    ///
    /// Only Linux tells the memory; elsewhere it counts as unlimited.
    pub fn detect() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let read = |path: &str| read_to_string(path).unwrap_or_default();
        let free =
            number_after(&read("/proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes * 1024);
        let address_space = number_after(&read("/proc/self/limits"), "Max address space");
        let in_cgroup = cgroup_room(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
        Self {
            threads,
            memory: [free, address_space, in_cgroup]
                .into_iter()
                .flatten()
                .min()
                .unwrap_or(u64::MAX),
        }
    }
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| {
        line.strip_prefix(label)?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    })
}

/// The least room in this process's cgroup and those above it. Cached files give way, so they do not count as used.
fn cgroup_room(root: &Path, membership: &str) -> Option<u64> {
    let room = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, limit_file, used_label) = match controllers {
            "" => (root.to_owned(), "memory.max", "anon "),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes", "total_rss ")
            }
            _ => return None,
        };
        let room_in = |group: &Path| {
            let read = |name: &str| read_to_string(root.join(group).join(name)).unwrap_or_default();
            let used = number_after(&read("memory.stat"), used_label).unwrap_or(0);
            Some(number_after(&read(limit_file), "")?.saturating_sub(used))
        };
        Path::new(path.trim_start_matches('/'))
            .ancestors()
            .filter_map(room_in)
            .min()
    };
    membership.lines().filter_map(room).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_cgroup_of_either_version_counts() {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in [
            ("job/step/memory.max", "max\n"),
            ("job/memory.max", "1000\n"),
            ("job/memory.stat", "anon 100\nfile 800\n"),
            ("memory/box/memory.limit_in_bytes", "500\n"),
        ] {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        assert_eq!(cgroup_room(root.path(), "0::/job/step\n"), Some(900));
        assert_eq!(
            cgroup_room(root.path(), "4:memory:/box\n1:cpu:/job\n0::/\n"),
            Some(500)
        );
        assert_eq!(cgroup_room(root.path(), "0::/\n"), None);
    }
}
