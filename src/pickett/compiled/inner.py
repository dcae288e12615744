"""Compiling the functions that only kernels call.

Numba would optimise each and turn it into machine code, and then do so again for every caller.
Here each stays as LLVM's plain text until a kernel is built from it. That halves the first compile.
"""

import gc
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

# They serve closures, `with` and whole-array arithmetic, which formulas do without.
NEEDLESS_PASSES = {"WithLifting", "InlineClosureLikes", "InlineOverloads", "NopythonRewrites"}


class KernelLibrary(JITCodeLibrary):
    def finalize(self) -> None:
        self._linking_libraries = needed_by(self)
        super().finalize()

    def _optimize_final_module(self) -> None:
        """Once. Numba does it twice, to be rid of reference counts, of which there are few."""
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class InnerLibrary(JITCodeLibrary):
    def add_llvm_module(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                function.linkage = llvm.Linkage.linkonce_odr
        self._shared_module = module

    def finalize(self) -> None:
        self._finalized = True


def needed_by(library: Any) -> list[Any]:
    """Callers come before what they call, since LLVM links only what is already wanted."""
    found: dict[Any, None] = {}

    def visit(caller: Any) -> None:
        for called in caller._linking_libraries:
            if called not in found:
                if isinstance(called, InnerLibrary):
                    visit(called)
                found[called] = None

    visit(library)
    return list(found)[::-1]


class KernelCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        thresholds = gc.get_threshold()
        gc.set_threshold(
            50_000, 10**6, 10**6
        )  # or it searches the compiler's objects over and over
        try:
            return super().compile_extra(function)
        finally:
            gc.freeze()
            gc.set_threshold(*thresholds)


class InnerCompiler(Compiler):
    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [it for it in pipeline.passes if it[0].__name__ not in NEEDLESS_PASSES]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        state = self.state
        state.library = InnerLibrary(state.targetctx.codegen(), function.__qualname__)
        state.flags.no_compile = True
        # Numba files a function under its entry point, and this one has none of its own.
        compiled = super().compile_extra(function)._replace(entry_point=lambda: None)
        state.targetctx.insert_user_function(compiled.entry_point, compiled.fndesc, [state.library])
        return compiled


class Inner(CPUDispatcher):
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        options = options | {"nopython": True, "no_cpython_wrapper": True}
        super().__init__(function, targetoptions=options, pipeline_class=InnerCompiler)

    def add_overload(self, compiled: Any) -> None:
        self.overloads[tuple(compiled.signature.args)] = compiled

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """One version serves all constant arguments, which LLVM folds anyway."""
        return super().get_call_template(tuple(map(types.unliteral, arguments)), keywords)

    def _make_finalizer(self) -> Callable[[], None]:
        return lambda: None

    def __call__(self, *arguments: Any) -> Any:
        return self.py_func(*arguments)


class Kernel(CPUDispatcher):
    """Python calls it as machine code. To another kernel it is an inner function."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(
            function, targetoptions=options | {"nopython": True}, pipeline_class=KernelCompiler
        )
        self.inner = Inner(function, options)

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self.inner)
