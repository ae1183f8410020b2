//! Cable lists and the files of real fabrics give their devices, cables, ports and servers.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{error_of, warnings_of};
use crate::format::{Format, ReadOptions, read, read_with, write_fabric};
use crate::{Cable, Graph, Hardware, NamedGraph, Names, Problem};

/// Switches `sw0`, `sw1`, … with numbered ports, some parallel cables, and 0 to 3 servers each.
fn fabric(seed: u64) -> NamedGraph {
    let mut rng = Pcg64::seed_from_u64(seed);
    let order = 2 * rng.random_range(3..30);
    let edges = Vec::from_iter(Graph::random(Problem::new(order, 3).unwrap(), seed).edges());
    let graph = Graph::from_edges(order, &edges).unwrap();
    let mut used = vec![0; order];
    let mut cables = Vec::new();
    for (index, edge) in graph.edges().enumerate() {
        for _ in 0..if index % 5 == 1 {
            rng.random_range(2..4)
        } else {
            1
        } {
            let ports = <[u32; 2]>::from(edge).map(|node| {
                used[node as usize] += 1;
                Some(used[node as usize].to_string().into())
            });
            cables.push(Cable::between_ports(edge.into(), ports));
        }
    }
    let hardware = Hardware {
        cables: Some(cables),
        servers: Some((0..order as u32).map(|node| (node + 1) % 4).collect()),
        radix: Some(16),
    };
    let names = Names::distinct(graph.nodes().map(|node| format!("sw{node}")));
    NamedGraph::new(graph, Some(names)).with_hardware(hardware)
}

/// Repeats the last line of `pattern` for each cable, which joins port `{p}` of `{u}` to port `{q}` of `{v}`.
fn spell(pattern: &str, fabric: &NamedGraph) -> String {
    let (top, row) = pattern.rsplit_once('\n').unwrap_or(("", pattern));
    let line = |(index, cable): (usize, Cable)| {
        // People list a cable from either end.
        let [near, far] = if index % 7 == 2 { [1, 0] } else { [0, 1] };
        let port = |end: usize| cable.ports[end].clone().unwrap();
        (row.replace("{u}", &format!("sw{}", cable.ends[near]))
            .replace("{v}", &format!("sw{}", cable.ends[far])))
        .replace("{p}", &port(near))
        .replace("{q}", &port(far))
        .replace("{i}", &index.to_string())
        .replace("{+}", "\n")
            + "\n"
    };
    let end = if top.ends_with('{') { "}" } else { "" };
    format!(
        "{top}\n{}{end}",
        String::from_iter(fabric.cables().enumerate().map(line))
    )
}

/// The cables in order, with only the digits of their ports if `with_ports`.
fn cables_of(fabric: &NamedGraph, with_ports: bool) -> Vec<([u32; 2], [String; 2])> {
    let digits = |port: Option<Box<str>>| {
        port.filter(|_| with_ports)
            .unwrap_or_default()
            .replace(char::is_alphabetic, "")
    };
    let mut cables = Vec::from_iter(
        fabric
            .cables()
            .map(|cable| (cable.ends, cable.ports.map(digits))),
    );
    cables.sort();
    cables
}

#[test]
fn cable_lists_give_their_devices_cables_and_ports() {
    for pattern in [
        // NetBox and Nautobot.
        "ID,Label,Termination A,Termination B,Status,Type,Device A,Device B,Rack A,Rack B,Color\n{i},,Eth{p},Eth{q},Connected,DAC,{u},{v},r1,r2,#ff0000",
        "ID,Device A,Termination A,Device B,Termination B,Type\n{i},{u},{p},{v},{q},MMF (OM4)",
        "Label,Side A,Termination A,Side B,Termination B\n#{i},{u},Eth{p},{v},Eth{q}",
        "side_a_site,side_a_device,side_a_type,side_a_name,side_b_site,side_b_device,side_b_type,side_b_name\nx,{u},dcim.interface,e{p},x,{v},dcim.interface,e{q}",
        "termination_a_device,termination_a_name,termination_b_device,termination_b_name,type\n{u},{p},{v},{q},smf",
        // LLDP, from both ends.
        "Device,Local Intf,Neighbor,Remote Intf\n{u},Et{p},{v}.lab.example,Ethernet{q}{+}{v},Et{q},{u}.lab.example,Ethernet{p}",
        "hostname,ifname,peerHostname,peerIfname\n{u},swp{p},{v},swp{q}{+}{v},swp{q},{u},swp{p}",
        "Switch,Port,Neighbor Device ID,Neighbor Port ID,TTL\n{u},{p},{v},{q},120",
        "Hostname,Device ID,Local Intf,Hold-time,Capability,Port ID\n{u},{v},Gi{p},120,\"B,R\",Gi{q}",
        "Local Device   Local Port   Remote Device   Remote Port\n------------   ---   ------   ---\n{u}    Gi{p}    {v}    Gi{q}",
        // Lists that people keep.
        "Hall 2;;\n\nCable #;A-End Device;A-End Port;Z-End Device;Z-End Port;Note\nC{i};{u};{p};{v};{q};see # 4",
        "#,Switch,Port,Switch,Port\n{i},{u},{p},{v},{q}",
        "StartDevice,StartPort,EndDevice,EndPort,BandWidth\n{u},{p},{v},{q},100000",
        "Gerät,Lokaler Port,Nachbar,Entfernter Port\n{u},{p},{v},{q}",
        "Leaf,Spine,Spine Port,Leaf Port\n{u},{v},{q},{p}",
        "Gerät A\tPort A\tGerät B\tPort B\n{u}\t{p}\t{v}\t{q}",
        "target,target_port,source,source_port\n{v},{q}.0,{u},{p}",
        "Port A,Port B\n{u}:{p},{v}:{q}",
        "{u}:eth{p} {v}:eth{q}",
        "{u}:port{p},{v}:port{q}",
        "source source_port target target_port\n{u} {p} {v} {q}",
        "graph {\n{u}:p{p}:n -- {v} [headport=p{q}]",
        // Without ports.
        "source,target\n{u},{v}",
        "{u} {v}{+}{v} {u}",
        "graph {\n{u}:n -- {v}:s",
    ] {
        for fabric in (0..6).map(fabric) {
            let text = spell(pattern, &fabric);
            let parsed = read(text.as_bytes()).unwrap_or_else(|error| panic!("{pattern}: {error}"));
            let copy = NamedGraph::from(parsed);
            assert_eq!(copy.names(), fabric.names(), "{pattern}");
            assert_eq!(
                cables_of(&copy, true),
                cables_of(&fabric, pattern.contains("{p}")),
                "{pattern}"
            );
        }
    }
}

#[test]
fn columns_of_ports_are_never_the_nodes() {
    for pattern in [
        "ID,Label,Termination A,Termination B,Status\n{i},,Eth{p},Eth{q},Connected",
        "Termination A,Termination B,Site A,Site B\nEth{p},Eth{q},x{p},x{q}",
        "id,termination_a_type,termination_a_id,termination_b_type,termination_b_id\n{i},x,{i}a,x,{i}b",
        "Local Intf,Neighbor,Remote Intf\nEt{p},{v},Et{q}",
        "interface1,interface2\nEth{p},Eth{q}",
    ] {
        let error = error_of(spell(pattern, &fabric(1)));
        assert!(error.contains("columns of ports"), "{pattern}: {error}");
    }
}

#[test]
fn written_fabrics_read_back() {
    for fabric in (0..6).map(fabric) {
        for format in [Format::Ibsim, Format::HostSwitch, Format::Anynet] {
            let names = fabric.names().filter(|_| format.holds_names());
            let mut bytes = Vec::new();
            write_fabric(fabric.graph(), names, fabric.hardware(), format, &mut bytes).unwrap();
            let parsed = read(&bytes[..]).unwrap();
            assert_eq!(parsed.warnings, [""; 0]);
            let copy = NamedGraph::from(parsed);
            assert_eq!((copy.graph(), copy.names()), (fabric.graph(), names));
            assert_eq!(copy.hardware().servers, fabric.hardware().servers);
            if format != Format::Anynet {
                assert_eq!(copy.hardware().radix, Some(16));
                assert_eq!(
                    cables_of(&copy, true),
                    cables_of(&fabric, format == Format::Ibsim)
                );
            }
        }
    }
}

#[test]
fn ibnetdiscover_gives_switches_by_their_descriptions() {
    let dump = "ibwarn: a query timed out\n#\nvendid=0x2c9\n\
        Switch 8 \"S-00000000000000a1\" # \"top\" base port 0 lid 1 lmc 0\n\
        [1][ext 4] \"S-00000000000000a2\"[3] # \"low\" lid 2 4xEDR\n[2] \"H-1\"[1](b1) # \"n\"\n[8] \"H-2\"[1]\n\n\
        Switch 12 \"S-00000000000000a2\" # \"low\"\n[3] \"S-00000000000000a1\"[1]\n[4] \"H-1\"[2](b2)\n\n\
        Ca 1 \"H-2\" # \"Mellanox Technologies Aggregation Node\"\n[1] \"S-00000000000000a1\"[8]\n\n\
        Ca 2 \"H-1\" # \"n\"\n[1](b1) \"S-00000000000000a1\"[2]\n";
    let parsed = read(dump.as_bytes()).unwrap();
    assert!(parsed.names.unwrap().iter().eq(["low", "top"]));
    assert_eq!(
        (parsed.hardware.servers, parsed.hardware.radix),
        (Some(vec![1, 1]), Some(12))
    );
    assert_eq!(parsed.warnings.len(), 2);
    assert!(error_of(&dump[..dump.rfind("Ca").unwrap()]).contains("truncated"));
    assert!(
        error_of("Switch 8 \"a\"\n[1] \"b\"[1]\nHca 1 \"b\"\n")
            .contains("one switch with 1 server")
    );
}

#[test]
fn a_doubtful_name_or_row_is_told_with_its_line() {
    for (file, order, warning) in [
        (
            "1 11\n1 011\n11 011\n",
            3,
            "line 3: took \"11\" and \"011\" as different",
        ),
        (
            "from,to\na,011\na,11\n",
            3,
            "line 2: took \"011\" and \"11\" as different",
        ),
        (
            "from,to\nhub,sw1\nhub,SW-01\n",
            3,
            "line 3: took \"SW-01\" and \"sw1\" as different",
        ),
        (
            "from,to\nhub,sw1.lab.example\nhub,sw1\n",
            3,
            "line 2: took \"sw1.lab.example\" and \"sw1\" as different",
        ),
        (
            "host,neighbor\nhub,sw1.lab\nsw1,x\n",
            3,
            "took \"sw1.lab\" and \"sw1\" as one node",
        ),
        (
            "from;to\n7;8\n8;4,81516E+11\n",
            3,
            "line 3: took a number that looks rounded",
        ),
        (
            "from,to\n7,8\n8,1234567890123450000\n",
            3,
            "line 3: took a number that looks rounded",
        ),
        (
            "from,to\na,b\nb,d\na,b / d\n",
            4,
            "line 4: took \"b / d\" as one node",
        ),
        (
            "Device A,Port A,Device B,Port B\na,1,b,1\nb,2,—,\na,2,,\n",
            2,
            "line 3: skipped a row that lacks a node at one end, and 1",
        ),
        ("from,to\n#a,b\nb,d\n", 2, "line 2: skipped a line"),
        ("from,to\n#a,b\nd,#a\n", 3, "line 2: took a line"),
        ("from,to\na,b\n# b,d\n", 2, "line 3: skipped a line"),
        (
            "from,from_port,to,to_port\na,1,b,1\na,1,d,1\n",
            3,
            "line 3: plugged a cable into a port",
        ),
        (
            "from,from_port,to,to_port\na,1,b,1\na,1,b,1\n",
            2,
            "line 3: dropped a repeated edge",
        ),
        (
            "a b\nb a\nb d\nd b\nd e\n",
            4,
            "line 5: found a cable at one end only",
        ),
    ] {
        let parsed = read(file.as_bytes()).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        let warnings = parsed.warnings.join("\n");
        assert!(
            parsed.graph.order() == order && warnings.contains(warning),
            "{file:?}: {warnings}"
        );
    }
    assert!(error_of("Device A,Device B\na,b\n,d\n,e\nb,d\n,e\n").contains("merged cell"));
    assert!(error_of("Device A,Port A,Device B,Port B\na,1,b,1\nb,2").contains("truncated"));
}

#[test]
fn a_stored_zero_is_no_edge() {
    let entries = "4 4 5\n2 1 1\n3 1 1\n4 1 0.0\n3 2 1\n4 3 1\n";
    warnings_of(format!(
        "%%MatrixMarket matrix coordinate real symmetric\n{entries}"
    ));
}

#[test]
fn other_texts_are_refused_without_advice_that_would_misread_them() {
    let links = "0 3 1Gbps 1ms\n1 4 1Gbps 1ms\n2 4 1Gbps 1ms\n3 4 1Gbps 1ms\n4 5 1Gbps 1ms\n";
    for (file, cause) in [
        ("name: lab\nlinks:\n- [a, b]\n- [b, c]\n", "YAML"),
        ("name: lab\nversion: 2\nowner: ann\n", "YAML"),
        (
            "SwitchName=a Nodes=n[1-2]\nSwitchName=top Switches=a\n",
            "Slurm",
        ),
        ("[lab]\nsize = 1\ndepth = 1\n", "settings"),
        ("  (0, 4)\t1\n  (1, 4)\t1\n", "SciPy"),
        (
            "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
            "dense",
        ),
        ("<html>\n<p>a b</p>\n</html>\n", "XML"),
        ("{\"graph\": {\"a\": [\"b\"]}}", "node-link"),
        (
            "numpy 2.1\nscipy 1.14\npandas 2.2.3\nigraph 1.0.0\n",
            "unknown format",
        ),
        (
            "Dear all,\nthe new switches come on Monday.\nPlease clear rack 4\nbefore then.\nThanks\n",
            "unknown format",
        ),
        (
            "hostname a\ninterface Eth1\n no shutdown\n ip address 10.0.0.1 31\n!\nrouter bgp 1\n!\nend\n",
            "unknown format",
        ),
        (
            "3 3\n0 10 20\n1 30 40\n2 50 60\n0 1 5\n1 2 5\n0 2 5\n",
            "3 lines of nodes",
        ),
        ("0 1\n1 2\n2 inf\n", "missing value"),
        ("inf 1\n1 2\n2 3\n", "missing value"),
        (&format!("6 3 5\n3 4 5\n{links}"), "ns-3"),
    ] {
        let error = error_of(file);
        assert!(
            error.contains(cause) && !error.contains("`--"),
            "{file:?}: {error}"
        );
    }
    let options = ReadOptions {
        columns: "1,2".parse().ok(),
        ..ReadOptions::default()
    };
    let stray = format!("6 3 5\n2 3 4 5\n{}", links.replace("bps", ""));
    assert!(
        read_with(stray.as_bytes(), &options)
            .unwrap_err()
            .to_string()
            .contains("unlike the rows")
    );
}
