//! The small files that mutations start from.

use fewhops_core::format::InputFormat;

/// A parser, with files that reach its branches.
pub struct Target {
    pub name: &'static str,
    pub formats: &'static [InputFormat],
    pub seeds: &'static [&'static str],
}

pub const TARGETS: &[Target] = &[
    Target {
        name: "edges",
        formats: &[
            InputFormat::EdgeList,
            InputFormat::Counted,
            InputFormat::Csv,
        ],
        seeds: &[
            "0 1\n0 2\n1 2\n2 3\n3 4\n4 0\n",
            "# note\nA title\nc words\n5 6\n0 1 {}\n0 2 {'weight': 2}\n1 2 1.5\n2 3 # tail\n3 4\n4 0\n",
            "4 3\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n",
            "5\n4\n1 2\n1 3\n3 4\n4 5\n",
            "%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n2 1 1\n3 2 1\n4 3 1\n",
            "sep=;\nCables;;\nSource;Target;length\n-;-;m\n\"a \"\"1\"\"\";'=b;1,5\n\"x\ny\";é;2\n'=b;é;3\n",
            ",Switch A,Switch B,port\n0,sw1,sw2,1\n1,sw2,sw3,1\n2,sw3,sw1,2\n3,sw3,rack #4,3\n",
            "\"V1\" \"V2\"\n\"1\" 1 5\n\"2\" 1 6\n\"3\" 5 6\n",
            "0\t0\t4\n1\t0\t5\n2\t4\t5\n3\t5\t7\n",
            "a -> b;\nb -- \"c d\"\na <-> e\n0-1\n",
            "a pp b\nb pp d\nd pd a\n",
            "[(0, 4),\n ((0, 1), 'a'),\n (4, 5, {'weight': 1})]\n",
        ],
    },
    Target {
        name: "adjacency",
        formats: &[InputFormat::Adjacency],
        seeds: &[
            "Graph 1:\n1 : 2 3;\n2 : 1, 3\n3 : [1, 2]\n",
            "a: b 0,4\nb: a\n0,4: a\n",
            "#x.py\n# GMT Mon\n# \n(0, 0) (1, 0) (1, 1)\n(1, 0) (1, 1)\n(1, 1)\n",
            "0,1,2,3\n1,2\n2,3\n3\n",
        ],
    },
    Target {
        name: "neighbours",
        formats: &[InputFormat::Metis, InputFormat::Neighbours],
        seeds: &[
            "% note\n5 4\n2 3\n1 3\n\n",
            "5 4\n2 3\n1 3\n1 2 5\n\n3\n",
            "3 2 111 2\n1 4 4 2 7\n1 4 4 1 7 3 1\n1 4 4 2 1\n",
            "1 2 3\n0 2 3\n0 1 3\n0 1 2\n",
        ],
    },
    Target {
        name: "matrix",
        formats: &[InputFormat::Matrix],
        seeds: &[
            "4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
            ",a,b,c,d\na,0.0,1.0,2.0,\nb,1,,1,\nc,2,1,0,True\nd,0,0,1,0\n",
            "\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 1\n\"2\" 1 0 0\n\"3\" 1 0 0\n",
            "0,1,2,3\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
            "0110\n1010\n1101\n0010\n",
        ],
    },
    Target {
        name: "dimacs",
        formats: &[InputFormat::Dimacs],
        seeds: &[
            "c note\np edge 4 3\nd 2 L2\nv 1 0 0\nx a 1\nn 1 2\ne 1 2\ne 2 3 5\na 3 4 1\n",
            "p tw 3 2\n1 2\n2 3\n",
        ],
    },
    Target {
        name: "netbench",
        formats: &[InputFormat::NetBench],
        seeds: &[
            "# ring\n|V|=3\n|E|=4\nToRs=incl_range(0,2)\nSwitches=set()\n\n0 1\n1 0\n1 2\n2 1\n",
            "START PARAMS\nN=2\nEND PARAMS\nSTART NODES\n0 1\n1 1\nEND NODES\nSTART LINKS\n0 1\n1 0\nEND LINKS",
        ],
    },
    Target {
        name: "anynet",
        formats: &[InputFormat::Anynet],
        seeds: &[
            "router 0 node 0 node 1 5 router 1 15\nnode 2 router 1\nrouter 2 router 1 router 0\n",
        ],
    },
    Target {
        name: "graph6",
        formats: &[InputFormat::Graph6],
        seeds: &["Cx\n", ">>graph6<<IheA@GUAo", "~??Cx", "~~?????Cx"],
    },
    Target {
        name: "sparse6",
        formats: &[InputFormat::Sparse6],
        seeds: &[":Fa@x^\n", ">>sparse6<<:An", ":~??Fa@x^"],
    },
    Target {
        name: "graphml",
        formats: &[InputFormat::GraphMl],
        seeds: &[
            "<?xml version='1.0'?>\n<!DOCTYPE g [<!ENTITY e 'x'>]>\n<graphml><key id='k' for='node' attr.name='name'/>\n\
             <key id='w' for='edge' attr.name='weight'/><graph edgedefault='directed'>\n\
             <node id='n0'><data key='k'>a&amp;<![CDATA[b]]></data></node><node id='n1'><data key='k'>&#99;</data></node>\n\
             <edge source='n0' target='n1'><data key='w'>2</data></edge></graph></graphml>",
            "<graphml><graph><!-- x --><node id='g'><graph><node id='a&lt;'/><node id='1'/></graph></node>\n\
             <edge source='1' target='a&lt;'/><edge source='1' target='2'/></graph></graphml>",
        ],
    },
    Target {
        name: "dot",
        formats: &[InputFormat::Dot],
        seeds: &[
            "/* x */ strict graph G {\n node [shape=box; a=<<b>c</b>>]\n k = v // y\n\
             a:p:n -- \"b\\\"\" + \"c\" -- {d; -1.5} [weight=2]\n subgraph s { e, f -- a }\n}\n",
            "digraph {\n 0 [name=x]\n 1 [name=\"y\\\nz\"]\n 0 -> 1\n}",
        ],
    },
    Target {
        name: "cables",
        formats: &[InputFormat::Csv],
        seeds: &[
            "Hall 2\n#,Device A,Termination A,Device B,Termination B,Note\n1,a,Et1,b,Et1,\n#2,a,Et2,b,Et2,x # y\n3,b,Et3,\"a,c\",1.0,\n4,b,4,,,\n",
            "Device  Local Intf  Neighbor  Port ID\n---  ---  ---  ---\nsw1  Gi1  sw2.lab  Gig1\nsw2  Gi1  sw1.lab  Gig1\n",
            "side_a_device;side_a_name;side_b_device;side_b_name\n011;1;11;1\n11;2;4,8E+11;1\n",
            "a:1 b:1\nb:2 c:1\nc:2 a:2\n0:1:a:3 a:3\n",
            "name,ports,x,y\n#1,2,\"1,200\",0.5\n'Total,\"3,0\",1 300,−2\n",
        ],
    },
    Target {
        name: "gml",
        formats: &[InputFormat::Gml],
        seeds: &[
            "Creator \"x\"\n# y\ngraph [ directed 1\n node [ id 0 label \"a&amp;\" g [ x 1.5 ] ]\n node [ id 1 name \"b\" ]\n\
                  node [ id 2 isGroup 1 ]\n edge [ source 0 target 1 weight 2 ]\n edge [ source 1 target 0 ]\n]\n",
        ],
    },
    Target {
        name: "node-link",
        formats: &[InputFormat::NodeLink],
        seeds: &[
            r#"{"directed": false, "multigraph": true, "nodes": [{"id": 0, "name": "a\""}, {"id": [1, "b"]}, {"id": 12345678}],
            "edges": [{"source": 0, "target": [1, "b"], "weight": 2.5}, {"source": 0, "target": 12345678, "x": {}}]}"#,
            r#"{"links": [{"source": 0, "target": 1}], "nodes": [{"name": "a"}, {"label": "b"}]}"#,
        ],
    },
    Target {
        name: "ibsim",
        formats: &[InputFormat::Ibsim],
        seeds: &[
            "vendid=0x2\nSwitch 8 \"S-00000000000000a1\" # \"top\" lid 1\n[1] \"b\"[3] # \"low\"\n[2][ext 1] \"b\"[4]\n\
                  [3] \"H\"[1](b1)\n\nSwitch\t4 \"b\"\n[3] \"S-00000000000000a1\"[1]\n[1] \"H\"\n\nCa 2 \"H\"\n[2](b2) \"b\"[2]\n",
        ],
    },
    Target {
        name: "host-switch",
        formats: &[InputFormat::HostSwitch],
        seeds: &[
            "4 3 4\n0 4\n1 4\n5 2\n3 6\n4 5\n5 4\n5 6\n6 6\n",
            "2 2 3\n0 2\n1 3\n2 3\n",
        ],
    },
    Target {
        name: "xlsx",
        formats: &[InputFormat::Csv],
        seeds: &[
            "<row r='2'><c r='B2' t='inlineStr'><is><t>from</t></is></c><c t='str'><v>to</v></c></row>\
                  <row><c r='B3'><v>1.5</v></c><c t='inlineStr'><is><t>a, \"b\"</t></is></c><c t='e'><v>#N/A</v></c></row>",
        ],
    },
    Target {
        name: "ods",
        formats: &[InputFormat::Csv],
        seeds: &[
            "<table:table-row table:number-rows-repeated='2'><table:table-cell office:value-type='float' office:value='1'/>\
                  <table:table-cell office:value-type='string'><text:p>a<text:s text:c='2'/>b</text:p></table:table-cell>\
                  <table:table-cell table:number-columns-repeated='9'/></table:table-row>",
        ],
    },
];

/// Pieces that parsers treat specially, between `|`.
pub const TOKENS: &str = "0|1|2|-1|007|3.0|1e+99|99999|1000001|4294967296|9223372036854775807|-9223372036854775808|\
    nan|c|c |e|source|target|é|e\u{301}|０|\u{a0}|\u{feff}| |\n|\n\n|\r|\t|,|;|:|\"|\"\"|'|(|)|[|]|{|}|<|>|&|#| #|%|~|?|\
    \\|-|--|->|=";
