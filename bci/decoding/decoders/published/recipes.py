"""Each published decoder, with its parameters. `bci.decoding.decoders` gives them their names."""

from bci.decoding.decoders import PUBLISHED, create
from bci.decoding.decoders.protocol import Decoder
from bci.decoding.decoders.published.armax import ArmaxDecoder
from bci.decoding.decoders.published.classifiers import Lda, Logistic, Qda, Svm
from bci.decoding.decoders.published.csp import Csp
from bci.decoding.decoders.published.pipeline import Chain, CovarianceDecoder
from bci.decoding.decoders.published.rhythms import ErdDecoder
from bci.decoding.decoders.published.riemann import (
    ClassTangents,
    GeodesicFilter,
    Mdm,
    Standardise,
    Tangent,
)

_CSP = Csp(filters=6, tikhonov=1e-4)
_FILTERED = Chain(Tangent(), GeodesicFilter())
_BY_CLASS = Chain(ClassTangents(), Standardise())
_LINEAR = Svm("linear", c=100)
_RADIAL = Svm("rbf", c=100)
# Where classes overlap, a linear SVM is slow to solve on many windows.
_SVM_WINDOWS = 600

# Ferrin-Bolaños 2019
CSP_LDA = CovarianceDecoder(_CSP, Lda())
CSP_QDA = CovarianceDecoder(_CSP, Qda())
CSP_SVM = CovarianceDecoder(_CSP, _LINEAR, most_windows=_SVM_WINDOWS)
CSP_SVM_RBF = CovarianceDecoder(_CSP, _RADIAL)
MDM = CovarianceDecoder(Mdm())
GF_MDM = CovarianceDecoder(_FILTERED, Mdm(of_vectors=True))
TS_SVM = CovarianceDecoder(Tangent(), _LINEAR, most_windows=_SVM_WINDOWS)
TS_SVM_RBF = CovarianceDecoder(Tangent(), _RADIAL)
GF_TS_SVM = CovarianceDecoder(_FILTERED, _LINEAR, most_windows=_SVM_WINDOWS)
GF_TS_SVM_RBF = CovarianceDecoder(_FILTERED, _RADIAL)

# Omari 2024
TS_LR = CovarianceDecoder(Tangent(), Logistic())
MTS_LR = CovarianceDecoder(_BY_CLASS, Logistic())
MTS_SVM = CovarianceDecoder(_BY_CLASS, Svm("linear", c=1), most_windows=_SVM_WINDOWS)

# Gatti et al.
RCSP_LDA = CovarianceDecoder(Csp(filters=6, tikhonov=1e-3, loading=0.05), Lda(shrunk=True))

# Muñoz 2014, who searches nu from 0.1 to 0.5
CSP_NUSVM = CovarianceDecoder(
    Csp(filters=8, tikhonov=1e-6, plus_one=True),
    Svm("rbf", nu=0.3, gamma=100),
    every_s=0.125,
    most_windows=2400,
)

# Moreno 2021
ERD_LDA = ErdDecoder()
ARMAX_LDA = ArmaxDecoder()

RECIPES: dict[str, Decoder] = {name: create(name) for name in PUBLISHED}
