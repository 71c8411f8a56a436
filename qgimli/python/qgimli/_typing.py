"""Names for annotations. They also exist at run time, where no toolkit may be imported for them."""

import sys
from typing import TYPE_CHECKING, Any

__all__ = ["Bloq", "CirqCircuit", "QiskitCircuit", "TketCircuit", "Unpack"]

if TYPE_CHECKING:
    from cirq import Circuit as CirqCircuit
    from pytket import Circuit as TketCircuit
    from qiskit import QuantumCircuit as QiskitCircuit
    from qualtran import Bloq
    from typing_extensions import Unpack
else:
    Bloq = CirqCircuit = QiskitCircuit = TketCircuit = Any

    if sys.version_info >= (3, 11):
        from typing import Unpack
    else:

        class Unpack:
            def __class_getitem__(cls, keywords: object) -> object:
                return Any
