#!/usr/bin/env bash
# Tries `fewhops sweep --slurm` on a real one-node Slurm, with one job that is interrupted and requeued.
#
# Usage, as root on Debian: scripts/slurm-local.sh [FEWHOPS]    (default: target/release/fewhops)
# It installs Slurm and munge if they are missing. Its daemons listen on loopback only, keep their key
# and state in a temporary directory, and stop when it ends.
set -euo pipefail

fail() {
    echo "slurm-local: $*" >&2
    exit 1
}

# await WHAT COMMAND...: retries for up to three minutes.
await() {
    local deadline=$((SECONDS + 180))
    until "${@:2}"; do
        ((SECONDS < deadline)) || fail "gave up waiting for $1"
        sleep 0.2
    done
}

fewhops=$(realpath -e "${1:-target/release/fewhops}") || fail "build it with: cargo build --release"
((EUID == 0)) || fail "slurmd needs root"
# With NoInAddrAny, the daemons bind to the address of the host name.
[[ $(getent ahostsv4 "$(hostname)") == 127.* ]] || fail "the host name must resolve to a loopback address"
if ! command -v slurmctld slurmd >/dev/null || ! command -v munged >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurm-wlm munge
fi

root=$(mktemp -d)
chmod 755 "$root" # munged insists that its socket can be reached
cd "$root"
export SLURM_CONF=$root/slurm.conf
daemons=()
clean_up() {
    local status=$?
    if ((status != 0)); then
        tail -n 20 ./*.log ./*.out >&2 || true
        timeout 5 scancel --name=fewhops || true
    fi
    kill "${daemons[@]}" || true
    wait
    rm -rf "$root"
}
trap clean_up EXIT

mkdir state spool
cat >slurm.conf <<EOF
ClusterName=local
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
# A requeued job waits until its old credential has expired.
AuthInfo=socket=$root/munge.socket,cred_expire=5
StateSaveLocation=$root/state
SlurmdSpoolDir=$root/spool
SlurmctldPidFile=$root/slurmctld.pid
SlurmdPidFile=$root/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=1024
PartitionName=all Nodes=node Default=YES State=UP
EOF

mungekey --create --keyfile="$root/munge.key"
munged --foreground --key-file="$root/munge.key" --socket="$root/munge.socket" \
    --pid-file="$root/munge.pid" --seed-file="$root/munge.seed" >munged.log 2>&1 &
daemons+=($!)
await munge test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N node >slurmd.log 2>&1 &
daemons+=($!)
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
await "the node" node_is_idle
ss -Hltn '( sport = :16817 or sport = :16818 )'

# The name checks the script's quoting.
out="=it's a \"sweep\" <\$HOME>"
cat >sweep.toml <<EOF
problem = { order = 300, degree = 5 }
search.method = "anneal"
sweep."budget.time" = ["200ms", "4s"]
EOF
"$fewhops" sweep sweep.toml --out "$out" --slurm >sweep.sbatch
array=$(sbatch --parsable sweep.sbatch)

log=slurm-${array}_1.out
await "job 1 to start" grep -qs "is running" "$log"
sleep 1
scancel --batch --signal=USR1 "${array}_1" # what Slurm sends before the time limit
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
await "the sweep to end" queue_is_empty

cat "$log"
grep -q "by a signal" "$log" || fail "job 1 did not save on the warning"
grep -q "continuing after" "$log" || fail "job 1 was not requeued"
[[ $(grep -c ,finished, "$out/results.csv") == 2 ]] || fail "not every job finished"
echo "Both jobs finished, one of them after a requeue."
