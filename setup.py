from pathlib import Path

from setuptools import find_packages, setup

setup(
    name="sage_affeq",
    version="0.2.0",
    description="Exact affine equivalences and symmetries of curves, for SageMath",
    long_description=(Path(__file__).parent / "README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    license="GPL-2.0-or-later",
    license_files=["LICENSE"],
    keywords=["SageMath", "parametric curves", "algebraic curves", "splines", "affine equivalence", "symmetry"],
    classifiers=[
        "Intended Audience :: Science/Research",
        "Programming Language :: Python :: 3",
        "Topic :: Scientific/Engineering :: Mathematics",
    ],
    packages=find_packages(include=["sage_affeq", "sage_affeq.*"]),
    python_requires=">=3.10",
    # Sage is left out on purpose: requiring it would put a second Sage over an existing one.
    install_requires=[],
    extras_require={
        "passagemath": ["passagemath-standard==10.8.*"],
        "test": ["pytest>=7", "pytest-xdist>=3.6", "nbclient>=0.7", "ipykernel"],
        "docs": ["sphinx>=7", "furo"],
        "benchmarks": ["picosvg", "fonttools"],
        # Held to one series, so that a new release with new rules does not fail unchanged code.
        "lint": ["ruff==0.17.*", "mypy==2.5.*"],
    },
)
