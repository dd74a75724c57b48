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
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, Any, TextIO, cast

# Solvers write "none yet" as 1e20, 1e75 or 1e100.
INFINITE = 1e19
# In the request's folder. Solvers get no more of the path, since some misread any that is not ASCII.
MODEL_FILE = "model.mps"
# The statuses of a limit on solutions, nodes, time or deterministic time.
CPLEX_LIMITS = (104, 105, 106, 107, 108, 131, 132)
TRUTH = {"true": True, "on": True, "1": True, "false": False, "off": False, "0": False}


@dataclass
class Run:
    """One request, and the way to report on it."""

    channel: TextIO
    deadline: float
    seed: int
    threads: int
    # The user's, which are set after ours.
    options: dict[str, str]
    logs: bool
    gap: float
    tolerance: float
    # By name, the values of some columns in a known solution.
    start: dict[str, float]
    incumbent: float = INFINITE
    bound: float = -INFINITE
    nodes: int = 0
    # The bound and the nodes at the end.
    last: tuple[float | None, int | None] = (None, None)

    @property
    def seconds(self) -> float:
        return max(1e-3, self.deadline - time.monotonic())

    def found(self, objective: float, names: Sequence[str], values: Callable[[], Sequence[float]]) -> None:
        if objective < self.incumbent:
            self.incumbent = objective
            point = {name: value for name, value in zip(names, values()) if value != 0}
            send(self.channel, objective=objective, values=point)

    def bounded(self, bound: float, nodes: float) -> None:
        """Tell of any incumbent first, since the bound holds only for what is better than that. The root is node 0."""
        if abs(bound) < INFINITE and (bound > self.bound or nodes > 1.1 * self.nodes):
            self.bound, self.nodes = bound, int(nodes)
            send(self.channel, bound=bound, nodes=self.nodes)

    def ended(self, bound: float, nodes: float) -> None:
        """If the search was stopped, this bound replaces all that callbacks have given."""
        self.last = (bound if abs(bound) < INFINITE else None, max(0, int(nodes)))

    def set_options(self, type_of: Callable[[str], type | None], put: Callable[[str, Any], object]) -> None:
        """`type_of` gives None or raises for a name that the solver does not know, and `put` raises for a bad value."""
        for name, text in self.options.items():
            try:
                kind = type_of(name)
            except (AttributeError, KeyError):
                kind = None
            if kind is None:
                raise ValueError(f'it has no option "{name}"')
            try:
                put(name, TRUTH[text.lower()] if kind is bool else kind(text))
            except Exception as error:
                raise ValueError(f'its option "{name}" ({kind.__name__}) cannot be "{text}"') from error

    def write(self, text: str) -> None:
        """A run stands in for standard output, where the solvers print their logs."""
        if self.logs and text:
            send(self.channel, log=text)

    def flush(self) -> None:
        pass


if TYPE_CHECKING:
    # Returns optimal, infeasible, stopped, "too large", or the solver's own words for any other end.
    Solve = Callable[[Run], str]


def load_cplex() -> tuple[str, Solve]:
    import cplex

    def solve(run: Run) -> str:
        with cplex.Cplex() as model:
            for stream in ("log", "results", "warning", "error"):
                getattr(model, f"set_{stream}_stream")(run if run.logs else None)
            model.read(MODEL_FILE)
            names = model.variables.get_names()

            class Progress:
                def invoke(self, context: Any) -> None:
                    if context.get_int_info(context.info.feasible):
                        run.found(context.get_incumbent_objective(), names, context.get_incumbent)
                    nodes = context.get_long_info(context.info.node_count)
                    run.bounded(context.get_double_info(context.info.best_bound), nodes)

            def parameter(name: str) -> Any:
                return reduce(getattr, name.split("."), model.parameters)

            # Unlike the older callbacks, this kind leaves dynamic search on.
            model.set_callback(Progress(), cplex.callbacks.Context.id.global_progress)
            if run.start:
                model.MIP_starts.add([list(run.start), list(run.start.values())], model.MIP_starts.effort_level.auto)
            model.parameters.threads.set(run.threads)
            model.parameters.randomseed.set(run.seed)
            model.parameters.mip.tolerances.mipgap.set(0)
            model.parameters.mip.tolerances.absmipgap.set(run.gap)
            model.parameters.mip.tolerances.integrality.set(run.tolerance)
            model.parameters.simplex.tolerances.feasibility.set(run.tolerance)
            run.set_options(lambda name: parameter(name).type(), lambda name, value: parameter(name).set(value))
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
            if model.get_problem_type() == model.problem_type.MILP:
                run.ended(result.MIP.get_best_objective(), result.progress.get_num_nodes_processed())
            if result.get_status() in CPLEX_LIMITS:
                return "stopped"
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
                    run.bounded(model.cbGet(GRB.Callback.MIP_OBJBND), model.cbGet(GRB.Callback.MIP_NODCNT))

            def put(name: str, value: Any) -> None:
                # Gurobi would move a value into its range, and say so only in its log.
                _, kind, _, least, most, _ = model.getParamInfo(name)
                if kind is not str and not least <= value <= most:
                    raise ValueError
                model.setParam(name, value)

            for name, column in zip(names, columns):
                if name in run.start:
                    column.Start = run.start[name]
            model.Params.OutputFlag = run.logs
            model.Params.Threads = run.threads
            model.Params.Seed = run.seed
            model.Params.MIPGap = 0
            model.Params.MIPGapAbs = run.gap
            model.Params.IntFeasTol = model.Params.FeasibilityTol = run.tolerance
            run.set_options(lambda name: (model.getParamInfo(name) or (name, None))[1], put)
            model.Params.TimeLimit = run.seconds
            try:
                model.optimize(watch)
            except gurobipy.GurobiError as error:
                if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                    return "too large"
                raise
            if model.SolCount > 0:
                run.found(model.ObjVal, names, lambda: [column.X for column in columns])
            run.ended(getattr(model, "ObjBound", -math.inf), getattr(model, "NodeCount", 0))
            if model.Status in (GRB.TIME_LIMIT, GRB.NODE_LIMIT, GRB.SOLUTION_LIMIT, GRB.WORK_LIMIT):
                return "stopped"
            ends = {GRB.OPTIMAL: "optimal", GRB.INFEASIBLE: "infeasible", GRB.INF_OR_UNBD: "infeasible"}
            return ends.get(model.Status, f"status {model.Status}")

    return f"Gurobi {'.'.join(map(str, gurobipy.gurobi.version()))}", solve


def load_scip() -> tuple[str, Solve]:
    import pyscipopt

    scip: Any = pyscipopt

    def solve(run: Run) -> str:
        model = scip.Model()
        if run.logs:
            model.redirectOutput()
        model.hideOutput(not run.logs)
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
                run.bounded(model.getDualbound(), model.getNTotalNodes() if model.getNNodes() > 1 else 0)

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
        model.setParam("parallel/minnthreads", min(run.threads, 64))
        model.setParam("parallel/maxnthreads", min(run.threads, 64))
        run.set_options(lambda name: type(model.getParam(name)), model.setParam)
        model.setParam("limits/time", run.seconds + model.getSolvingTime())
        # SCIP has one thread. With more, copies of it race under different settings.
        (model.optimize if run.threads == 1 else model.solveConcurrent)()
        tell_best()
        status = str(model.getStatus())
        run.ended(model.getDualbound(), model.getNTotalNodes())
        model.freeProb()
        if status.endswith("limit") and status not in ("gaplimit", "memlimit"):
            return "stopped"
        # Within our gap there is no better plan. measured.ts deals with a looser one.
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
        model.cbLogging.clear()
        model.cbLogging.subscribe(lambda event: run.write(event.message))
        model.setOptionValue("output_flag", run.logs)
        names = list(model.getLp().col_names_)

        def improved(event: Any) -> None:
            run.found(event.data_out.objective_function_value, names, lambda: list(event.data_out.mip_solution))

        def type_of(name: str) -> type | None:
            status, value = model.getOptionValue(name)
            return type(value) if status == highspy.HighsStatus.kOk else None

        def put(name: str, value: Any) -> None:
            if model.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError

        model.cbMipImprovingSolution.subscribe(improved)
        model.cbMipInterrupt.subscribe(lambda at: run.bounded(at.data_out.mip_dual_bound, at.data_out.mip_node_count))
        if run.start:
            known = [i for i, name in enumerate(names) if name in run.start]
            model.setSolution(len(known), known, [run.start[names[i]] for i in known])
        # Its threads belong to the process, and their number cannot change while they live.
        highspy.Highs.resetGlobalScheduler(True)
        model.setOptionValue("threads", run.threads)
        model.setOptionValue("random_seed", run.seed)
        model.setOptionValue("mip_rel_gap", 0.0)
        model.setOptionValue("mip_abs_gap", float(run.gap))
        model.setOptionValue("mip_feasibility_tolerance", run.tolerance)
        run.set_options(type_of, put)
        model.setOptionValue("time_limit", run.seconds)
        model.run()
        info, status, codes = model.getInfo(), model.getModelStatus(), highspy.HighsModelStatus
        # A time-out without a solution still has a point.
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            run.found(info.objective_function_value, names, lambda: model.getSolution().col_value)
        if info.mip_node_count >= 0:
            run.ended(info.mip_dual_bound, info.mip_node_count)
        if status in (codes.kTimeLimit, codes.kSolutionLimit):
            return "stopped"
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
    # In one write, since a solver's threads may call at once.
    channel.write(json.dumps(message) + "\n")
    channel.flush()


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
            with working_in(folder), redirect_stdout(cast("TextIO", run)):
                end = solve(run)
            send(channel, end=end, bound=run.last[0], nodes=run.last[1])
        except Exception as error:
            send(channel, end=str(error) or type(error).__name__)


if __name__ == "__main__":
    main()
