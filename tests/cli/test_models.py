"""The flags for signs, sides, layers and the Potts model."""

from mocd_plugin.cli.command import main


def test_the_command_takes_the_models(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "edges.csv").write_text(text)
        status = main([str(tmp_path / "edges.csv"), "--seed", "1", *flags])
        printed = capsys.readouterr()
        return printed.out.split() if status == 0 else printed.err

    signed = "source,target,weight\na,b,1\nb,c,-1\nc,d,1\n"
    assert "line 3" in run(signed)
    assert "--signed" in run(signed)
    assert run(signed, "--signed")[1:] == ["a,0", "b,0", "c,1", "d,1"]
    assert run("a b\nb c\nc a\n", "--quality", "cpm", "--resolution", "2")[-1] == "c,2"
    assert run("user,item\n1,1\n2,2\n", "--bipartite")[1:3] == ["user:1,0", "item:1,0"]
    timed = "hour,u,v\n10,a,b\n10,c,d\n9,a,b\n9,c,d\n"
    assert run(timed, "--layer", "hour")[1:] == ["a,0", "b,0", "c,1", "d,1"]
    sliced = run(timed, "--layer", "hour", "--coupling", "1")
    assert [sliced[0], sliced[1], sliced[-1]] == ["layer,node,community", "9,a,0", "10,d,1"]
    assert "needs --layer" in run(timed, "--coupling", "1")
    assert "takes no --signed" in run(signed, "--signed", "--algorithm", "mogga")
