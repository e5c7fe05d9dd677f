from scheduler import Move

JOBS = "job,operation,Work centre,No. of machines,time\nJ1,1,Saw,2,6\nJ1,2,Mill,1,7\n"


def test_a_row_about_a_centre_holds_for_each_of_its_machines(read):
    jobset = read(
        JOBS,
        availability="type,name,ready\nmachine,saw,5\ntool,Saw,9\n",
        moves="from,to,time\nSaw,Mill,3\n",
    )
    assert [(rule.name, rule.ready) for rule in jobset.availability] == [("Saw 1", 5), ("Saw 2", 5)]
    assert jobset.moves == (Move("part", "Saw 1", "Mill", 3), Move("part", "Saw 2", "Mill", 3))
