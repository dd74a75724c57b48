"""Solves zouban's models on a solver that has a Python package: `python3 bridge.py BACKEND`.

It prints its solver's version, and then answers one request for each line of input, all in JSON.
It needs Python 3.9 or later. Every model minimises. What a bound proves is worked out by python.ts, and not here.
"""

from __future__ import annotations

import json
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TextIO

# Solvers write "none yet" as 1e20, 1e75 or 1e100.
INFINITE = 1e19
# In the request's folder. Solvers get no more of the path, since some misread any that is not ASCII.
MODEL_FILE = "model.mps"


@dataclass
class Run:
    """One request, and the way to report on it."""

    channel: TextIO
    deadline: float
    seed: int
    gap: float
    tolerance: float
    # By name, the values of some columns in a known solution.
    start: dict[str, float]
    incumbent: float = INFINITE
    bound: float = -INFINITE
    last_bound: float | None = None

    @property
    def seconds(self) -> float:
        return max(1e-3, self.deadline - time.monotonic())

    def found(self, objective: float, names: Sequence[str], values: Callable[[], Sequence[float]]) -> None:
        if objective < self.incumbent:
            self.incumbent = objective
            point = {name: value for name, value in zip(names, values()) if value != 0}
            send(self.channel, objective=objective, values=point)

    def bounded(self, bound: float) -> None:
        """Tell of any incumbent first, since the bound holds only for what is better than that."""
        if self.bound < bound < INFINITE:
            self.bound = bound
            send(self.channel, bound=bound)

    def stopped(self, bound: float) -> str:
        """The end of a search that ran out of time. Its bound replaces all that callbacks have given."""
        self.last_bound = bound if abs(bound) < INFINITE else None
        return "stopped"


if TYPE_CHECKING:
    # Returns optimal, infeasible, stopped, "too large", or the solver's own words for any other end.
    Solve = Callable[[Run], str]


def load_cplex() -> tuple[str, Solve]:
    import cplex

    def solve(run: Run) -> str:
        with cplex.Cplex() as model:
            for stream in ("log", "results", "warning", "error"):
                getattr(model, f"set_{stream}_stream")(None)
            model.read(MODEL_FILE)
            names = model.variables.get_names()

            class Progress:
                def invoke(self, context: Any) -> None:
                    if context.get_int_info(context.info.feasible):
                        run.found(context.get_incumbent_objective(), names, context.get_incumbent)
                    run.bounded(context.get_double_info(context.info.best_bound))

            # Unlike the older callbacks, this kind leaves dynamic search on.
            model.set_callback(Progress(), cplex.callbacks.Context.id.global_progress)
            if run.start:
                model.MIP_starts.add([list(run.start), list(run.start.values())], model.MIP_starts.effort_level.auto)
            model.parameters.threads.set(1)
            model.parameters.randomseed.set(run.seed)
            model.parameters.mip.tolerances.mipgap.set(0)
            model.parameters.mip.tolerances.absmipgap.set(run.gap)
            model.parameters.mip.tolerances.integrality.set(run.tolerance)
            model.parameters.simplex.tolerances.feasibility.set(run.tolerance)
            model.parameters.timelimit.set(run.seconds)
            try:
                model.solve()
            except cplex.exceptions.CplexSolverError as error:
                if error.args[2] == cplex.exceptions.error_codes.CPXERR_RESTRICTED_VERSION:
                    return "too large"
                raise
            result, codes = model.solution, model.solution.status
            if result.is_primal_feasible():
                run.found(result.get_objective_value(), names, result.get_values)
            if result.get_status() in (codes.MIP_time_limit_feasible, codes.MIP_time_limit_infeasible):
                return run.stopped(result.MIP.get_best_objective())
            # "Optimal with unscaled infeasibilities" is no proof, and is left out.
            return {
                codes.MIP_optimal: "optimal",
                codes.optimal_tolerance: "optimal",
                codes.MIP_infeasible: "infeasible",
                codes.MIP_infeasible_or_unbounded: "infeasible",
            }.get(result.get_status(), str(result.get_status_string()))

    return f"CPLEX {cplex.Cplex().get_version()}", solve


def load_gurobi() -> tuple[str, Solve]:
    import gurobipy
    from gurobipy import GRB

    if os.environ.get("GRB_LICENSE_FILE"):
        os.environ["GRB_LICENSE_FILE"] = os.path.abspath(os.environ["GRB_LICENSE_FILE"])
    # Gurobi takes parameters from any gurobi.env in the working folder, and no run's key would show them.
    with tempfile.TemporaryDirectory() as empty, working_in(empty):
        environment = gurobipy.Env(params={"OutputFlag": 0})

    def solve(run: Run) -> str:
        with gurobipy.read(MODEL_FILE, environment) as model:
            columns = model.getVars()
            names = [column.VarName for column in columns]

            def watch(_: gurobipy.Model, where: int) -> None:
                if where == GRB.Callback.MIPSOL:
                    run.found(model.cbGet(GRB.Callback.MIPSOL_OBJ), names, lambda: model.cbGetSolution(columns))
                elif where == GRB.Callback.MIP:
                    run.bounded(model.cbGet(GRB.Callback.MIP_OBJBND))

            for name, column in zip(names, columns):
                if name in run.start:
                    column.Start = run.start[name]
            model.Params.Threads = 1
            model.Params.Seed = run.seed
            model.Params.MIPGap = 0
            model.Params.MIPGapAbs = run.gap
            model.Params.IntFeasTol = model.Params.FeasibilityTol = run.tolerance
            model.Params.TimeLimit = run.seconds
            try:
                model.optimize(watch)
            except gurobipy.GurobiError as error:
                if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                    return "too large"
                raise
            if model.SolCount > 0:
                run.found(model.ObjVal, names, lambda: [column.X for column in columns])
            if model.Status == GRB.TIME_LIMIT:
                return run.stopped(getattr(model, "ObjBound", -math.inf))
            ends = {GRB.OPTIMAL: "optimal", GRB.INFEASIBLE: "infeasible", GRB.INF_OR_UNBD: "infeasible"}
            return ends.get(model.Status, f"status {model.Status}")

    return f"Gurobi {'.'.join(map(str, gurobipy.gurobi.version()))}", solve


def load_scip() -> tuple[str, Solve]:
    import pyscipopt

    scip: Any = pyscipopt

    def solve(run: Run) -> str:
        model = scip.Model()
        model.hideOutput()
        model.readProblem(MODEL_FILE)
        columns = model.getVars()
        names = [column.name for column in columns]

        def tell_best() -> None:
            if model.getNSols() > 0:
                best = model.getBestSol()
                run.found(model.getSolObjVal(best), names, lambda: [best[column] for column in columns])

        def watch(*_: object) -> None:
            # SCIP also calls this as it frees a tree. With no node left, its bound means nothing.
            if model.getStage() == scip.SCIP_STAGE.SOLVING:
                tell_best()
                run.bounded(model.getDualbound())

        events = scip.SCIP_EVENTTYPE
        model.attachEventHandlerCallback(watch, [events.BESTSOLFOUND, events.DUALBOUNDIMPROVED])
        if run.start:
            start = model.createPartialSol()
            for column in columns:
                if column.name in run.start:
                    model.setSolVal(start, column, run.start[column.name])
            model.addSol(start)
            model.setParam("heuristics/completesol/maxunknownrate", 1)
        model.setParam("lp/threads", 1)
        model.setParam("randomization/randomseedshift", run.seed)
        model.setParam("limits/gap", 0)
        model.setParam("limits/absgap", run.gap)
        model.setParam("numerics/feastol", run.tolerance)
        model.setParam("limits/time", run.seconds + model.getSolvingTime())
        model.optimize()
        tell_best()
        status, bound = str(model.getStatus()), model.getDualbound()
        model.freeProb()
        if status == "timelimit":
            return run.stopped(bound)
        # The only gap is the absolute one, within which there is no better plan.
        return {"gaplimit": "optimal", "inforunbd": "infeasible"}.get(status, status)

    probe = scip.Model()
    version = f"{probe.getMajorVersion()}.{probe.getMinorVersion()}.{probe.getTechVersion()}"
    return f"SCIP {version} (PySCIPOpt {scip.__version__})", solve


def load_highspy() -> tuple[str, Solve]:
    import highspy

    def solve(run: Run) -> str:
        model: Any = highspy.Highs()
        # HiGHS tells only its log why it cannot read a file.
        log: list[str] = []
        model.setOptionValue("log_to_console", False)
        model.cbLogging.subscribe(lambda event: log.append(event.message.strip()))
        if model.readModel(MODEL_FILE) == highspy.HighsStatus.kError:
            return f"it could not read the model's file: {' '.join(log[-2:])}"
        model.setOptionValue("output_flag", False)
        names = list(model.getLp().col_names_)

        def improved(event: Any) -> None:
            run.found(event.data_out.objective_function_value, names, lambda: list(event.data_out.mip_solution))

        model.cbMipImprovingSolution.subscribe(improved)
        model.cbMipInterrupt.subscribe(lambda event: run.bounded(event.data_out.mip_dual_bound))
        if run.start:
            known = [i for i, name in enumerate(names) if name in run.start]
            model.setSolution(len(known), known, [run.start[names[i]] for i in known])
        model.setOptionValue("threads", 1)
        model.setOptionValue("random_seed", run.seed)
        model.setOptionValue("mip_rel_gap", 0.0)
        model.setOptionValue("mip_abs_gap", float(run.gap))
        model.setOptionValue("mip_feasibility_tolerance", run.tolerance)
        model.setOptionValue("time_limit", run.seconds)
        model.run()
        info, status, codes = model.getInfo(), model.getModelStatus(), highspy.HighsModelStatus
        # A time-out without a solution still has a point.
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            run.found(info.objective_function_value, names, lambda: model.getSolution().col_value)
        if status == codes.kTimeLimit:
            return run.stopped(info.mip_dual_bound)
        ends = {codes.kOptimal: "optimal", codes.kInfeasible: "infeasible", codes.kUnboundedOrInfeasible: "infeasible"}
        return ends.get(status, str(model.modelStatusToString(status)))

    return f"HiGHS {highspy.Highs().version()} (highspy)", solve


LOADERS = {"cplex": load_cplex, "gurobi": load_gurobi, "scip": load_scip, "highspy": load_highspy}


@contextmanager
def working_in(folder: str) -> Iterator[None]:
    before = os.getcwd()
    os.chdir(folder)
    try:
        yield
    finally:
        os.chdir(before)


def send(channel: TextIO, **message: object) -> None:
    print(json.dumps(message), file=channel, flush=True)


def main() -> None:
    # Solvers print banners from C, which must not get among our messages.
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    try:
        version, solve = LOADERS[sys.argv[1]]()
    except ModuleNotFoundError as error:
        return send(channel, end=str(error), missing=True)
    except Exception as error:
        return send(channel, end=str(error))
    send(channel, end="ready", version=version)
    for line in sys.stdin.buffer:
        request = json.loads(line)
        deadline = time.monotonic() + request.pop("seconds")
        folder = request.pop("folder")
        run = Run(channel, deadline=deadline, **request)
        try:
            with working_in(folder):
                end = solve(run)
            send(channel, end=end, bound=run.last_bound)
        except Exception as error:
            send(channel, end=str(error) or type(error).__name__)


if __name__ == "__main__":
    main()
