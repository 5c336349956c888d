use super::read;
use crate::Error;
use crate::format::Text;

/// The edges with their ends' names, then the number of vertices.
fn edges(content: &str, directed: bool, format: Option<&str>) -> Result<String, Error> {
    let graph = read(&Text::new("g", content), directed, format)?;
    let labels: Vec<_> = (0..graph.edges().len()).map(|edge| graph.edge_label(edge)).collect();
    Ok(format!("{} ({})", labels.join(" "), graph.vertices().len()))
}

#[test]
fn every_notation_gives_the_same_graph() {
    for content in [
        "0 2\n1 3\n0 4\n3 4",
        "# a path\r\n0\t2\r\n1\t3 # the second\r\n\r\n0\t4\r\n3\t4\r\n",
        "A path on five vertices\nu,v\n0,2\n1,3\n0,4\n3,4",
        "Weight;Target;Source\n7;2;0\n7;3;1\n7;4;0\n7;4;3",
        "\"0\",\"2\",1\n\"1\",\"3\",1\n0.0,4.0,1\n3,4,1",
        "0 2 {}\n1 3 {}\n0 4 {}\n3 4 {}",
        "0-2\n1 -- 3\n0--4\n3 - 4",
        "[(0, 2), (1, 3), (0, 4), (3, 4)]",
        "| from | to |\n|---|---|\n| 0 | 2 |\n| 1 | 3 |\n| 0 | 4 |\n| 3 | 4 |",
        "DQc",
        ">>graph6<<DQc\n",
        "strict graph G { node [shape=box]; rankdir=LR 0 -- 2:n [label=\"--\"] /* 5 */ \"1\"--3; {0 3} -- 4; 2 -- 0 }",
        "<?xml version='1.0'?><graphml><graph edgedefault='undirected'><edge source='0' target='2'/>\
         <node id='0'><data key='d'><node id='x'/></data></node><node id='1'/><node id='2'/><node id='3'/>\
         <node id='4'/><edge source='1' target='3'/><edge source='0' target='4'/>\
         <edge source='3' target='&#52;'></edge></graph></graphml>",
    ] {
        assert_eq!(edges(content, false, None).as_deref(), Ok("0-2 1-3 0-4 3-4 (5)"), "{content}");
    }
}

#[test]
fn loops_arcs_and_lone_vertices_are_kept() {
    for (content, directed, format, expected) in [
        (":Fa@x^", false, None, "0-1 0-2 1-2 5-6 (7)"),
        ("&DI?AO?", true, None, "0->2 0->4 3->1 3->4 (5)"),
        ("a a\na b\nb a", false, None, "a-a a-b b-a (2)"),
        ("a;x,b\nb,c\nc,\u{1b}[32mb\u{1b}[0m", false, None, "a;x-b b-c c-b (3)"),
        ("a b\nc d", false, None, "a-b c-d (4)"),
        (
            "New York,San José\nSan José,O'Hare",
            false,
            None,
            "New York-San José San José-O'Hare (3)",
        ),
        ("digraph { a -> b -> a; c }", true, None, "a->b b->a (3)"),
        ("3 2\n1 2\n1 3\n4", false, Some("edges"), "3-2 1-2 1-3 (4)"),
    ] {
        assert_eq!(edges(content, directed, format).as_deref(), Ok(expected), "{content}");
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused() {
    for (content, cause) in [
        ("", "no edges"),
        ("a b\nb", "line 2: an edge has two ends"),
        ("1 2\n1 3 4\n2 4", "line 2: either every edge"),
        ("a b c\na c d", "line 1: an edge is two names"),
        ("3 2\n1 2\n2 3", "numbers of vertices and edges"),
        ("0 1 1\n1 0 1\n1 1 0", "adjacency matrix"),
        ("1: 2 3\n2: 1 3", "neighbours"),
        ("My graph\n\na b\nb c", "heading"),
        ("1E+00 2\n2 3\n3 1", "may be one vertex"),
        ("a -> b", "digraph:FILE"),
        ("p edge 2 1\ne 1 2", "DIMACS"),
        ("DQ", "take 2 more characters"),
        ("DQc\nDQc", "second"),
        ("~~~~~~~~", "limit"),
        ("graph { a -> b }", "`--` in a graph"),
        ("graph { a -- b", "expected `}`"),
        (&format!("graph {}", "{".repeat(200_000)), "levels of brackets"),
        ("<graphml><graph><edge source='a' target='b'/></graph></graphml>", "no node `a`"),
        ("<graphml><graph><node id='a'/>", "ends inside"),
    ] {
        let message = edges(content, false, None).expect_err(content).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
