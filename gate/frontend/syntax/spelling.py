"""An expression in the program's own words, with only the parentheses that it needs."""

from __future__ import annotations

from pycparser import c_ast

from gate.frontend.syntax.extensions import SAME
from gate.frontend.syntax.parse import Node
from gate.frontend.text import readable

_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS, 3) for op in ops.split()}
_COMMA, _ASSIGNMENT, _CONDITIONAL, _UNARY, _POSTFIX = 0, 1, 2, 13, 14
_MAX_LENGTH = 400


class Speller:
    def __init__(self) -> None:
        self._known: dict[Node, tuple[str, int]] = {}

    def __call__(self, node: Node, level: int = _COMMA) -> str:
        if type(node) is c_ast.ID:
            return "..." if node.name.startswith("__strgate_") else str(node.name)
        if node not in self._known:
            text, own = self._spell(node)
            self._known[node] = (text if len(text) < _MAX_LENGTH else text[:_MAX_LENGTH] + "…", own)
        text, own = self._known[node]
        return f"({text})" if own < level else text

    def _spell(self, node: Node) -> tuple[str, int]:
        match node:
            case c_ast.Constant():
                return readable(node.value), _POSTFIX
            case c_ast.StructRef():
                return f"{self(node.name, _POSTFIX)}{node.type}{node.field.name}", _POSTFIX
            case c_ast.BinaryOp():
                level = _PRECEDENCE.get(node.op, _CONDITIONAL)
                return f"{self(node.left, level)} {node.op} {self(node.right, level + 1)}", level
            case c_ast.FuncCall():
                arguments = self(node.args) if node.args else ""
                return f"{self(node.name, _POSTFIX)}({arguments})", _POSTFIX
            case c_ast.ExprList():
                return ", ".join([self(item, _ASSIGNMENT) for item in node.exprs]), _COMMA
            case c_ast.ArrayRef():
                return f"{self(node.name, _POSTFIX)}[{self(node.subscript)}]", _POSTFIX
            case c_ast.UnaryOp():
                return self._unary(node)
            case c_ast.Assignment():
                right = self(node.rvalue, _ASSIGNMENT)
                return f"{self(node.lvalue, _UNARY)} {node.op} {right}", _ASSIGNMENT
            case c_ast.Cast():
                text = f"({self._type(node.to_type)}){self(node.expr, _UNARY)}"
                return ("NULL", _POSTFIX) if text == "(void *)0" else (text, _UNARY)
            case c_ast.TernaryOp():
                then = "" if getattr(node.iftrue, "name", "") == SAME else f" {self(node.iftrue)} "
                otherwise = self(node.iffalse, _CONDITIONAL)
                return f"{self(node.cond, _CONDITIONAL + 1)} ?{then}: {otherwise}", _CONDITIONAL
            case c_ast.Typename():
                return self._type(node), _POSTFIX
            case c_ast.CompoundLiteral():
                return f"({self._type(node.type)}){{...}}", _POSTFIX
        return "({...})", _POSTFIX

    def _unary(self, node: Node) -> tuple[str, int]:
        if node.op in ("p++", "p--"):
            return self(node.expr, _POSTFIX) + node.op[1:], _POSTFIX
        if node.op[-1].isalpha() or node.op[-1] == "_":
            return f"{node.op}({self(node.expr)})", _UNARY
        operand = self(node.expr, _UNARY)
        return node.op + " " * (node.op in "+-" and operand[0] == node.op) + operand, _UNARY

    def _type(self, node: Node) -> str:
        match node:
            case c_ast.Typename():
                return self._type(node.type)
            case c_ast.TypeDecl():
                return " ".join([*(node.quals or ()), self._type(node.type)])
            case c_ast.IdentifierType():
                return " ".join(node.names)
            case c_ast.PtrDecl():
                target = self._type(node.type)
                return target + ("*" if target.endswith("*") else " *")
            case c_ast.ArrayDecl():
                return f"{self._type(node.type)}[{self(node.dim) if node.dim else ''}]"
            case c_ast.Struct() | c_ast.Union() | c_ast.Enum():
                return f"{type(node).__name__.lower()} {node.name or '{...}'}"
            case c_ast.TypeOf():
                return f"typeof({self(node.expr)})"
        return "..."
