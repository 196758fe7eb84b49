"""Runs a user's Mininet files without starting a network, and writes their Topo as JSON.

Arguments: the answer's file, the value of --topo, the built-in names, and the user's files.
"""

import __future__
import ast
import json
import os
import sys
import traceback
import types
from typing import Any, Dict, List, NoReturn, Optional, Tuple

try:
    from mininet import clean, net, node, util
    from mininet.topo import Topo
except ImportError:
    sys.exit(3)

STARTS_A_PROGRAM = {"subprocess.Popen", "os.exec", "os.fork", "os.forkpty", "os.posix_spawn"}
DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)

answer_file, wanted, built_in, *files = sys.argv[1:]
omissions: List[str] = []
stops: List[str] = []
handed_over: List[Any] = []


class Stop(BaseException):
    """Leaves a statement that is about to start a network or a program."""


class Refusal(Exception):
    """The files have no Topo that can be taken."""


def place(frames: traceback.StackSummary) -> Tuple[str, int]:
    """The innermost line in the user's files."""
    own = [(frame.filename, frame.lineno or 0) for frame in frames if frame.filename in files]
    return own[-1] if own else (files[0], 0)


def here() -> str:
    return "%s:%d" % place(traceback.extract_stack())


def stop(what: str) -> NoReturn:
    stops.append(f"{here()}, which would start {what}")
    raise Stop(what)


def instead_of_mininet(_self: Any, topo: Any = None, *arguments: Any, **options: Any) -> None:
    handed_over.append(topo)
    listed = [text(value) for value in arguments]
    listed += [f"{key}={text(value)}" for key, value in options.items()]
    if listed:
        omissions.append(f"the options of Mininet() at {here()}: {', '.join(listed)}")
    stop("a network")


def skip_command(*_arguments: Any) -> int:
    omissions.append(f"the command at {here()}, which was not run")
    return 0


def disarm() -> None:
    """Guards against accidents. It is no sandbox."""
    net.Mininet.__init__ = instead_of_mininet
    net.Mininet.init = skip_command
    node.Node.__init__ = lambda *_arguments, **_options: stop("a node")
    os.system = skip_command  # type: ignore[assignment]
    clean.cleanup = clean.Cleanup.cleanup = util.fixLimits = skip_command
    util.ensureRoot = lambda: None
    sys.addaudithook(lambda event, _: stop("a program") if event in STARTS_A_PROGRAM else None)


def is_main_guard(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and "'__main__'" in ast.dump(statement.test)


def defines(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Assign):
        names = [getattr(target, "id", "") for target in statement.targets]
        calls = any(isinstance(part, ast.Call) for part in ast.walk(statement.value))
        return "topos" in names or (all(names) and not calls)
    return isinstance(statement, DEFINITIONS)


def load(file: str) -> Dict[str, Any]:
    """Runs a file statement by statement, so that its definitions below a Stop still count."""
    module = sys.modules["custom"] = types.ModuleType("custom")
    module.__file__ = file
    sys.argv = [file]
    sys.path.insert(0, os.path.dirname(os.path.abspath(file)))
    with open(file, "rb") as source:
        tree = ast.parse(source.read(), file)
    flags = compile(tree, file, "exec").co_flags & __future__.annotations.compiler_flag
    stops.clear()
    for statement in tree.body:
        if is_main_guard(statement):
            omissions.append(f"what {file}:{statement.lineno} does as a main program")
        if stops and not defines(statement):
            continue
        try:
            exec(compile(ast.Module([statement], []), file, "exec", flags), vars(module))
        except BaseException:
            # After a Stop, what was to use the network fails too.
            if not stops:
                raise
    if stops:
        omissions.append(f"{stops[0]}, and all but the definitions after it")
    return vars(module)


def choose(names: Dict[str, Any], topos: Dict[str, Any]) -> Optional[Tuple[str, Any]]:
    """The Topo that is meant, with its name; None for a built-in one."""
    name, arguments, keywords = util.splitArgs(wanted)
    classes = {
        key: value
        for key, value in names.items()
        if isinstance(value, type) and issubclass(value, Topo) and value.__module__ == "custom"
    }
    known = {**classes, **topos}
    if name not in known:
        if name in built_in.split(","):
            return None
        if not wanted and handed_over and isinstance(handed_over[0], Topo):
            return type(handed_over[0]).__name__, handed_over[0]
        offered = list(topos or classes)
        if not offered:
            raise Refusal(
                "there is no 'topos' and no subclass of Topo; move any addHost, addSwitch and"
                " addLink calls on a Mininet object into the build method of one"
            )
        if len(offered) > 1 or (name and topos):
            raise Refusal(f"--topo must name one of {', '.join(offered)}")
        name = offered[0]
    topo = known[name](*arguments, **keywords)
    if not isinstance(topo, Topo):
        raise Refusal(f"{name} gives {type(topo).__name__}, not a Topo")
    return name, topo


def text(value: Any) -> str:
    return str(getattr(value, "__name__", value))


def flatten(options: Dict[str, Any], *known: str) -> Dict[str, str]:
    flat = {}
    for key, value in options.items():
        if key in ("params1", "params2"):
            flat.update({f"{key}.{inner}": text(each) for inner, each in (value or {}).items()})
        elif key == "dpid" and isinstance(value, int):
            flat[key] = f"{value:x}"
        elif key not in known:
            flat[key] = text(value)
    return flat


def describe(name: str, topo: Any) -> Dict[str, Any]:
    def nodes(names: List[str]) -> List[Dict[str, Any]]:
        return [{"name": str(n), "options": flatten(topo.nodeInfo(n), "isSwitch")} for n in names]

    links = [
        {
            "node1": str(info["node1"]),
            "port1": int(info["port1"]),
            "node2": str(info["node2"]),
            "port2": int(info["port2"]),
            "options": flatten(info, "node1", "port1", "node2", "port2"),
        }
        for _, _, info in topo.links(sort=True, withInfo=True)
    ]
    hosts, switches = nodes(topo.hosts()), nodes(topo.switches())
    return {"name": name, "hosts": hosts, "switches": switches, "links": links}


def read() -> Optional[Dict[str, Any]]:
    names: Dict[str, Any] = {}
    topos: Dict[str, Any] = {}
    for file in files:
        loaded = load(file)
        names.update(loaded)
        topos.update(loaded.get("topos", {}))
    chosen = choose(names, topos)
    return None if chosen is None else describe(*chosen)


def fault(error: BaseException) -> Dict[str, Any]:
    file, line = place(traceback.extract_tb(error.__traceback__))
    cause = f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        file, line, cause = error.filename or file, error.lineno or 0, f"SyntaxError: {error.msg}"
    elif isinstance(error, Stop):
        cause = f"building the Topo would start {error}, which an import does not do"
    elif isinstance(error, Refusal):
        cause = str(error)
    return {"file": file, "line": line, "cause": cause}


def main() -> None:
    disarm()
    answer: Dict[str, Any] = {"omissions": omissions}
    try:
        answer["topo"] = read()
    except BaseException as error:
        answer["error"] = fault(error)
    with open(answer_file, "w", encoding="ascii") as out:
        json.dump(answer, out)


if __name__ == "__main__":
    main()
