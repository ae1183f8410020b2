//! The cores and memory that a run may count on.

use std::fs::read_to_string;
use std::path::Path;

/// `ulimit -v` and `ulimit -d`: the label of the limit, that of what counts towards it, and what a thread takes.
const ULIMITS: [(&str, &str, u64); 2] = [
    // glibc reserves 64 MiB of address space for each thread that allocates, and its stack takes 2 MiB more.
    ("Max address space", "VmSize:", 66 << 20),
    // The stack counts as data, and of the reserve only what has been in use.
    ("Max data size", "VmData:", 8 << 20),
];
/// The threads beside the pool: one drives the run, one keeps its time and one waits for signals.
const OTHER_THREADS: u64 = 3;
/// glibc reserves only where twice as much is free, so a small run fits under any limit that leaves it room.
const NEVER_RESERVED: u64 = 48 << 20;

/// What a run may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Machine {
    /// The threads that search. They also set the default number of chains.
    pub threads: usize,
    /// Bytes of memory.
    pub memory: u64,
}

impl Machine {
    /// The cores of this process and the memory that is free for it, within its cgroup and its `ulimit`.
    ///
    /// Only Linux tells the memory; elsewhere it counts as unlimited.
    pub fn detect() -> Self {
        Self::with_threads(std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// Like [`detect`](Self::detect), for that many threads. Each takes a share of what `ulimit` allows.
    pub fn with_threads(threads: usize) -> Self {
        let read = |path: &str| read_to_string(path).unwrap_or_default();
        let free =
            number_after(&read("/proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes * 1024);
        let (limits, status) = (read("/proc/self/limits"), read("/proc/self/status"));
        let [address_space, data] = ULIMITS.map(|(limit, used, per_thread)| {
            let used = number_after(&status, used).unwrap_or(0) * 1024;
            let left = number_after(&limits, limit)?.saturating_sub(used);
            let reserved = (threads as u64 + OTHER_THREADS) * per_thread;
            Some(
                left.saturating_sub(reserved)
                    .max(NEVER_RESERVED.min(left / 2)),
            )
        });
        let in_cgroup = cgroup_room(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
        Self {
            threads,
            memory: [free, address_space, data, in_cgroup]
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

/// Where one version of cgroups keeps its figures.
struct Accounts {
    folder: &'static str,
    /// Past `memory.high` a process is throttled, which stalls a search as surely as a kill.
    limits: &'static [&'static str],
    /// Cached files give way, so they do not count as used. Shared memory does not give way.
    used: [&'static str; 2],
}

const VERSION_1: Accounts = Accounts {
    folder: "memory",
    limits: &["memory.limit_in_bytes"],
    used: ["total_rss ", "total_shmem "],
};
const VERSION_2: Accounts = Accounts {
    folder: "",
    limits: &["memory.max", "memory.high"],
    used: ["anon ", "shmem "],
};

impl Accounts {
    fn room(&self, group: &Path) -> Option<u64> {
        let read = |name: &str| read_to_string(group.join(name)).unwrap_or_default();
        let limits = self
            .limits
            .iter()
            .filter_map(|file| number_after(&read(file), ""));
        let statistics = read("memory.stat");
        let used = self
            .used
            .iter()
            .filter_map(|label| number_after(&statistics, label));
        Some(limits.min()?.saturating_sub(used.sum()))
    }
}

/// The least room in this process's cgroup and those above it.
fn cgroup_room(root: &Path, membership: &str) -> Option<u64> {
    let room = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let accounts = match controllers {
            "" => VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
            _ => return None,
        };
        let groups = Path::new(path.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|group| accounts.room(&root.join(accounts.folder).join(group)))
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
            ("soft/memory.max", "1000\n"),
            ("soft/memory.high", "700\n"),
            (
                "soft/memory.stat",
                "anon 100\nfile 300\nshmem 200\nshmem_thp 7\n",
            ),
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
        assert_eq!(cgroup_room(root.path(), "0::/soft\n"), Some(400));
        assert_eq!(cgroup_room(root.path(), "0::/\n"), None);
    }
}
