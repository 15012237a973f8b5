# Frozen: a sheet for the templates, with a table, a figure and text that needs escaping.
title: R&D_1
author: A. Writer
course: EE 101
date: today
problems:
  - id: 1a
    solve: routh
    p: s^2 + 3s + 2
    title: 50% <done> *now*
    text: Is $p_1$ stable & why?
    source: Book
    points: 2
  - {solve: determinant, A: [1 2; 3 4]}
