"""Takes the commands that we give CPLEX's Interactive Optimizer, which PyPI lacks, to the real library."""

import sys

import cplex

model = cplex.Cplex()
for command in sys.argv[2:]:
    verb, *words = command.split()
    try:
        if verb == "read":
            (model.MIP_starts if words[0].endswith(".mst") else model).read(words[0])
        elif verb == "set":
            parameter = model.parameters
            for word in words[:-1]:
                parameter = getattr(parameter, word)
            parameter.set(parameter.type()(words[-1]))
        elif verb == "optimize":
            model.solve()
            print(f"MIP - {model.solution.get_status_string().capitalize()}")
        elif verb == "write":
            model.solution.write(words[0])
    except AttributeError:
        print(f"Parameter '{words[-2]}' does not exist.")
    except cplex.exceptions.CplexSolverError:
        pass  # The library has printed it.
