#!/usr/bin/env bash
# Loads a fabric into the InfiniBand simulator ibsim, has OpenSM route it, and checks that the fabric which
# ibnetdiscover then finds has the same score.
#
# Usage, on Debian: scripts/ibsim.sh GRAPH [ROUTING [FEWHOPS]]    (defaults: dfsssp, target/release/fewhops)
# It touches no real device. The packages go into target/ibsim/root and not into the system, where the one of OpenSM
# would start a subnet manager. Its logs and forwarding tables stay in target/ibsim/run.
set -euo pipefail

fail() {
    echo "ibsim.sh: $*" >&2
    exit 1
}

(($# > 0)) || fail "usage: scripts/ibsim.sh GRAPH [ROUTING [FEWHOPS]]"
graph=$(realpath -e "$1")
routing=${2:-dfsssp}
fewhops=$(realpath -e "${3:-target/release/fewhops}") || fail "build it with: cargo build --release"
home=$(realpath -m "$(dirname "$0")/../target/ibsim")
root=$home/root

if [[ ! -d $root ]]; then
    packages=(ibsim-utils libumad2sim0 opensm infiniband-diags)
    plan=$(apt-get --simulate --no-install-recommends install "${packages[@]}") || fail "run apt-get update first"
    mapfile -t missing < <(awk '$1 == "Inst" { print $2 }' <<<"$plan")
    mkdir -p "$home/packages"
    (cd "$home/packages" && apt-get download -qq "${packages[@]}" "${missing[@]}")
    for package in "$home"/packages/*.deb; do
        dpkg --extract "$package" "$root.partial"
    done
    mv "$root.partial" "$root"
fi

# This library turns the tools' calls to devices into messages to the simulator. The loader would only warn of one
# that it cannot load, and the tools would then look for real devices.
shim=$(find "$root" -name libumad2sim.so)
export LD_LIBRARY_PATH=${shim%/umad2sim/*}
[[ -f $shim && $(ldd "$shim") != *"not found"* ]] || fail "cannot load libumad2sim.so; delete $home and try again"
unset IBSIM_SERVER_NAME IBSIM_SERVER_PORT SIM_HOST
export IBSIM_SOCKNAME=fewhops-$$ OSM_CACHE_DIR=$home/run OSM_TMP_DIR=$home/run
simulated() { timeout 600 env LD_PRELOAD="$shim" "$root/usr/sbin/$1" "${@:2}"; }

rm -rf "$home/run"
mkdir "$home/run"
cd "$home/run"
"$fewhops" convert "$graph" fabric.ibsim
read -r nodes switches ports < <(awk '/^(Switch|Hca)/ { n++; s += /^S/; p += $2 + 1 } END { print n, s, p }' fabric.ibsim)
stdbuf -oL "$root/usr/bin/ibsim" -s -n -N "$nodes" -S "$switches" -P "$ports" fabric.ibsim >ibsim.log 2>&1 &
simulator=$!
trap 'kill "$simulator" 2>/dev/null' EXIT
until grep -qs "simulator ready" ibsim.log; do
    kill -0 "$simulator" 2>/dev/null || fail "the simulator has stopped; see $PWD/ibsim.log"
    sleep 0.1
done

# Routes use several virtual lanes only with quality of service. The log takes errors, information and routing.
simulated opensm --config /dev/null --once --qos --routing_engine "$routing,no_fallback" -D 0x43 --log_file opensm.log \
    >opensm.out || fail "OpenSM has failed; see $PWD/opensm.log"
grep -q "SUBNET UP" opensm.log || fail "$routing cannot route this fabric; see $PWD/opensm.log"
grep -Eoi "$routing tables configured.*|(virtual layers|lanes) needed.*" opensm.log

simulated ibnetdiscover >discovered.topo
exported=$("$fewhops" score fabric.ibsim --json)
discovered=$("$fewhops" score discovered.topo --json)
[[ $exported == "$discovered" ]] || fail "the scores differ: $exported was exported, and $discovered was found"
echo "The simulated fabric has the same score: $discovered"
