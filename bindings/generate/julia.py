"""The body of the Julia module DLN.CAPI."""

from .layout import WIDTH, list_lines
from .model import NOTICE, Api, Enumeration, Function, Parameter, Role

ENUM = "Int32"
NUMBERS = {"double": "Float64", "int32_t": "Int32", "int64_t": "Int64", "uint8_t": "UInt8"}
RESULTS = {"void": "Cvoid", "const char *": "Cstring"}
KEYWORDS = {"begin", "break", "continue", "end", "export", "false", "global", "local", "true"}


def julia_type(parameter: Parameter) -> str:
    match parameter.role:
        case Role.NUMBER | Role.LENGTH | Role.ENUM:
            return NUMBERS.get(parameter.base, ENUM)
        case Role.ARRAY | Role.NUMBER_OUT:
            return f"Ptr{{{NUMBERS[parameter.base]}}}"
        case Role.STRING:
            return "Cstring"
        case Role.HANDLE:
            return f"Ptr{{{parameter.base}}}"
        case Role.CALLBACK | Role.USER:
            return "Ptr{Cvoid}"
        case Role.STRING_OUT:
            return "Ptr{Cstring}"
        case Role.HANDLE_OUT:
            return f"Ptr{{Ptr{{{parameter.base}}}}}"


def signature(opening: str, function: Function, closing: str) -> list[str]:
    """`opening`, the result type, the tuple of parameter types, and `closing`."""
    types = [julia_type(parameter) for parameter in function.parameters]
    closing = (",)" if len(types) == 1 else ")") + closing
    first = f"{opening}, {RESULTS.get(function.result, ENUM)},"
    whole = f"{first} ({', '.join(types)}{closing}"
    if len(whole) <= WIDTH:
        return [whole]
    return [
        first,
        *list_lines(" " * (opening.replace("((", "( ").rindex("(") + 1) + "(", types, closing),
    ]


def wrapper(function: Function) -> list[str]:
    names = [parameter.name for parameter in function.parameters]
    return [
        "",
        *list_lines(f"function {function.name}(", names, ")"),
        *signature(f"    ccall((:{function.name}, libdln)", function, "," if names else ")"),
        *(list_lines(" " * len("    ccall("), names, ")") if names else []),
        "end",
    ]


def callback_macro(callback: Function) -> list[str]:
    return [
        "",
        f"macro {callback.name}(f)",
        *signature("    esc(:(@cfunction($f", callback, ")))"),
        "end",
    ]


def identifier(name: str) -> str:
    return f'var"{name}"' if name in KEYWORDS else name


def constants(enumeration: Enumeration) -> list[str]:
    members = enumeration.constants
    return [
        "",
        *(f"const {each.name} = {ENUM}({each.value})" for each in members),
        f"const {enumeration.name} = (",
        *(
            f"    {identifier(enumeration.short_name(each).lower())} = {each.name},"
            for each in members
        ),
        ")",
    ]


def write(api: Api) -> list[str]:
    return [
        f"# {NOTICE}",
        "",
        *(f"const {each.name} = {each.value}" for each in api.version),
        "",
        *(f"abstract type {handle} end" for handle in api.handles),
        *(line for enumeration in api.enumerations for line in constants(enumeration)),
        "",
        "# Each macro makes a C function pointer of that type from a named function.",
        *(line for callback in api.callbacks for line in callback_macro(callback)),
        *(line for function in api.functions for line in wrapper(function)),
    ]
