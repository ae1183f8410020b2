#!/usr/bin/env bash
# Tries `fewhops sweep --slurm` on a real one-node Slurm, in about two minutes. Slurm warns one task
# of its time limit, and that task must finish after its requeue.
#
# Usage, as root on Debian: scripts/slurm-local.sh [FEWHOPS]    (default: target/release/fewhops)
# It installs Slurm and munge if they are missing. Its daemons listen on loopback only, keep their key
# and state in a temporary directory, and stop when it ends.
set -euo pipefail

fail() {
    echo "slurm-local: $*" >&2
    exit 1
}

# await WHAT COMMAND...: retries for up to five minutes.
await() {
    local deadline=$((SECONDS + 300))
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
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=3 RealMemory=2048
PartitionName=all Nodes=node Default=YES State=UP
EOF

mungekey --create --keyfile="$root/munge.key"
munged --foreground --key-file="$root/munge.key" --socket="$root/munge.socket" \
    --pid-file="$root/munge.pid" --seed-file="$root/munge.seed" >munged.log 2>&1 &
daemons+=($!)
await munge test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
nice -n 19 slurmd -D -N node >slurmd.log 2>&1 &
daemons+=($!)
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
await "the node" node_is_idle
ss -Hltn '( sport = :16817 or sport = :16818 )'

# The name checks the script's quoting.
out="=it's a \"sweep\" <\$HOME>"
# Slurm looks at time limits every 30 s, so it warns a task of two minutes after 30 to 60 s.
cat >long.toml <<EOF
problem = { order = 300, degree = 5 }
search.method = "anneal"
sweep."budget.time" = ["200ms", "65s"]
EOF
"$fewhops" sweep long.toml --out "$out" --slurm >long.sbatch
long=$(sbatch --parsable --time=2 --mem-per-cpu=400M long.sbatch)

cat >mixed.toml <<EOF
problem = { order = 300, degree = 5 }
budget.steps = 100
sweep."chains.count" = [1, 2, 8]
EOF
mixed=$("$fewhops" sweep mixed.toml --out mixed --slurm | sbatch --parsable --time=7)

cat >large.toml <<EOF
problem = { order = 300, degree = 5 }
search.method = "anneal"
sweep."search.seed" = { from = 1, to = 10000 }
EOF
"$fewhops" sweep large.toml --slurm | sbatch --test-only || fail "Slurm rejects a sweep of 10,000 jobs"

queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
await "the sweeps to end" queue_is_empty

log=slurm-${long}_1.out
cat "$log"
grep -q "by a signal" "$log" || fail "the long job did not save on the warning"
! grep -q "DUE TO TIME LIMIT" "$log" || fail "the long job ran into its limit"
grep -q "continuing after" "$log" || fail "the long job was not requeued"
[[ $(grep -c ,finished, "$out/results.csv") == 2 ]] || fail "not every job of the long sweep finished"

# resubmitted TASK: the cores and the time limit of the job that a task of the mixed sweep became.
resubmitted() {
    local job
    job=$(sed -n 's/^Submitted batch job //p' "slurm-${mixed}_$1.out")
    squeue --noheader --states=all --jobs="$job" --format='%C %l'
}
[[ $(resubmitted 1) == "2 7:00" ]] || fail "the job with two chains did not get two cores and its time limit"
[[ $(resubmitted 2) == "3 7:00" ]] || fail "the job with eight chains did not get the whole node"
[[ $(grep -c ,finished, mixed/results.csv) == 3 ]] || fail "not every job of the mixed sweep finished"
echo "All jobs finished, one of them after Slurm's warning and a requeue."
