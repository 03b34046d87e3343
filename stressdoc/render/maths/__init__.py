"""One model of typeset maths, made from formulas or LaTeX and printed as MathML or Typst."""
