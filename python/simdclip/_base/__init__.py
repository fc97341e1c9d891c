"""What every other subpackage uses: array checks, boxes, options, and reading input."""
