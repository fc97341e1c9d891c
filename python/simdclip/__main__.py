"""`python -m simdclip`: clips, tiles and splits GeoParquet and other files in one process."""

if __name__ == "__main__":
    try:
        from ._command.main import main
    except ModuleNotFoundError as error:
        raise SystemExit(f"simdclip: {error}; pip install 'simdclip[files]'") from None
    raise SystemExit(main())
