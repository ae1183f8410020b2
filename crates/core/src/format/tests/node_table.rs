//! Node tables, however they were saved.

use crate::Nodes;

fn read(text: impl AsRef<[u8]>) -> Result<Nodes, String> {
    let read = Nodes::read(text.as_ref());
    read.map(|(nodes, _)| nodes)
        .map_err(|error| error.to_string())
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let clean = read("name,ports,x,y\nleaf 1,8,0.5,-2\nspine,,3,4\n").unwrap();
    assert_eq!(clean.ports, [Some(8), None]);
    assert_eq!(
        clean.positions,
        Some(vec![[0.5, -2.0, 0.0], [3.0, 4.0, 0.0]])
    );
    let tabbed = "\u{feff}name\tports\tx\ty\r\nleaf 1\t8\t0.5\t-2\r\nspine\t\t3\t4\r\n";
    let utf16: Vec<u8> = tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(utf16).as_ref(), Ok(&clean));
    for text in [
        "Room 2;;;\r\n;;;\r\nName;Ports;X (m);Y (m)\r\nleaf 1;8,0;0,5;-2\r\nspine;;3;4\r\n;;;\r\n",
        "name,ports,x,y\n,,(m),(m)\nleaf 1,８,0.5,-2\nspine,,3,4\n",
        ",y,x,rack,name,ports,z\n0,-2.0,0.5,\"a, b\",leaf 1,8.0,\n1,4.0,3.0,c,spine,,",
        "\"name\", \"ports\", \"x\", \"y\"\r\"leaf 1\", 8, 0.5, -2\r\"spine\", , 3, 4\r",
    ] {
        assert_eq!(read(text).as_ref(), Ok(&clean), "{text}");
    }
}

#[test]
fn a_whole_column_decides_the_style_of_its_numbers() {
    for (rows, x) in [
        ("a,\"1,200\",0\nb,0.5,0", 1200.0),
        ("a,\"1,200\",0\nb,\"0,5\",0", 1.2),
        ("a,\"1,200\",0.5", 1200.0),
        ("a,1.200,0", 1.2),
        ("a,1.200,0\nb,\"1.300,5\",0", 1200.0),
        ("a,1 200,0", 1200.0),
    ] {
        let nodes = read(format!("name,x,y\n{rows}")).unwrap();
        assert_eq!(nodes.positions.unwrap()[0][0], x, "{rows}");
    }
}

#[test]
fn a_name_may_look_like_a_comment_or_a_total() {
    let nodes = read("name,ports\n#2,3\n# a note\n\"%4\",3\nleaf # 1,3\n'Total,9\n").unwrap();
    assert!(nodes.names().iter().eq(["#2", "%4", "leaf # 1", "Total"]));
}

#[test]
fn a_mistake_is_refused_with_its_line() {
    for (text, expected) in [
        ("a,4\nb,4\n", "no column is headed `name`"),
        ("name,ports\n", "lists no nodes"),
        (
            "name\na\nb\na\n",
            "line 4: the name \"a\" occurs twice, first on line 2",
        ),
        ("name,ports\na,4\n,4\n", "line 3: the name is missing"),
        ("name,ports\na,4.5\n", "line 2: the ports of \"a\""),
        ("name,ports\na,-1\n", "line 2: the ports of \"a\""),
        ("name,x,y\na,1,2\nb,1\n", "line 3: \"b\" has no y"),
        ("name,x\na,NaN\n", "line 2: x of \"a\""),
        (
            "name,x,y\na,1,5,2\n",
            "line 2: there are more cells than headings",
        ),
        (
            "name,ports\na,4\nTotal,4\n",
            "line 3: \"Total\" looks like a sum",
        ),
        (
            "name,x\na,\"1,200\"\nb,800\n",
            "line 2: \"1,200\" is ambiguous",
        ),
        ("name;x\na;0.5\nb;0,5\n", "one style"),
        ("name,x,X\na,1,2\n", "two columns are headed `x`"),
    ] {
        let message = read(text).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}
