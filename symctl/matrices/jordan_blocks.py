"""Jordan matrices as lists of blocks, and back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import real_imaginary
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.fields.rewrite import conjugate
from symctl.inputs.kinds.basic import nearest_order


@dataclass(frozen=True)
class Block:
    """A `real` block stands for the eigenvalue and its conjugate, so it has twice the size."""

    eigenvalue: Expr
    length: int
    real: bool = False

    @property
    def cell(self) -> list[list[Expr]]:
        """What stands `length` times along its diagonal."""
        if not self.real:
            return [[self.eigenvalue]]
        sigma, omega = real_imaginary(self.eigenvalue)
        return [[sigma, omega], [-omega, sigma]]


def assemble(blocks: Sequence[Block]) -> Matrix:
    n = sum(block.length * (1 + block.real) for block in blocks)
    rows: list[list[Expr]] = []
    for block in blocks:
        cell = block.cell
        for place in range(block.length):
            start = len(rows)
            for entries in cell:
                row = [sp.S.Zero] * n
                row[start : start + len(cell)] = entries
                if place < block.length - 1:
                    row[len(rows) + len(cell)] = sp.S.One
                rows.append(row)
    return submatrices.from_rows(rows)


def blocks_of(J: Matrix) -> list[Block]:
    """The blocks that a square matrix appears to have, going by its entries near the diagonal."""
    blocks, i, n = [], 0, J.rows
    while i < n:
        real = i + 1 < n and J[i + 1, i] != 0 and J[i, i + 1] != 0
        width, length = 1 + real, 1
        while (
            i + width * (length + 1) <= n and J[i + width * (length - 1), i + width * length] != 0
        ):
            if not real and i + length + 1 < n and J[i + length + 1, i + length] != 0:
                break
            length += 1
        blocks.append(Block(J[i, i] + sp.I * J[i, i + 1] if real else J[i, i], length, real))
        i += width * length
    return blocks


def arranged_like(theirs: Matrix, ours: Matrix) -> Matrix:
    """Our Jordan matrix with its blocks in the order, and in the form, of another."""
    if theirs.shape != ours.shape:
        return ours
    pool = []
    for block in blocks_of(ours):
        values = (
            (block.eigenvalue, conjugate(block.eigenvalue)) if block.real else (block.eigenvalue,)
        )
        pool += [Block(value, block.length) for value in values]
    arranged = []
    for wanted in blocks_of(theirs):
        if pool:
            block = _take(pool, wanted)
            mirror = Block(conjugate(block.eigenvalue), block.length)
            twins = [b for b in pool if b.length == mirror.length and _same(b, mirror)]
            real = wanted.real and bool(twins) and not _same(block, mirror)
            if real:
                pool.remove(twins[0])
            arranged.append(Block(block.eigenvalue, block.length, real))
    return assemble([*arranged, *pool])


def nearest_jordan_matrix(near: Matrix, eigenvalues: Sequence[Expr]) -> Matrix:
    """The Jordan matrix, with these eigenvalues, that a matrix of numbers approximates."""

    def snapped(value: Expr) -> Expr:
        return eigenvalues[nearest_order([value], eigenvalues)[0]]

    def small(value: Expr, scale: Expr = sp.S.One) -> bool:
        return bool(2 * abs(enclose(value)) < abs(enclose(scale)))

    blocks: list[Block] = []
    i = 0
    while i < near.rows:
        block = Block(snapped(near[i, i]), 1)
        if i + 1 < near.rows:
            value = snapped(near[i, i] + sp.I * near[i, i + 1])
            omega = real_imaginary(value)[1]
            if small(near[i, i + 1] - omega, omega) and small(near[i + 1, i] + omega, omega):
                block = Block(value, 1, True)
        width = 1 + block.real
        if blocks and replace(blocks[-1], length=1) == block and small(near[i - width, i] - 1):
            block = replace(block, length=blocks.pop().length + 1)
        blocks.append(block)
        i += width
    return assemble(blocks)


def _same(first: Block, second: Block) -> bool:
    return proves_zero(first.eigenvalue - second.eigenvalue)


def _take(pool: list[Block], wanted: Block) -> Block:
    """Remove the block with the nearest eigenvalue and, among those, the nearest length."""
    (index,) = nearest_order([wanted.eigenvalue], [block.eigenvalue for block in pool])
    alike = [block for block in pool if block.eigenvalue == pool[index].eigenvalue]
    chosen = min(alike, key=lambda block: abs(block.length - wanted.length))
    pool.remove(chosen)
    return chosen
