from stressdoc.source.tables.sheet import Sheet


def is_workbook(content: bytes) -> bool:
    return False


def read_workbook(content: bytes, file: str, wanted: str) -> Sheet:
    raise NotImplementedError
