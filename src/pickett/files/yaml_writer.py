"""YAML that this package's reader, and any other, reads back as the same data."""

from typing import Any

import yaml

from pickett.files.yaml_reader import plain_scalar


class Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, data: Any) -> bool:
        return True


def represent_text(dumper: Any, text: str) -> yaml.Node:
    # PyYAML quotes what YAML 1.1 would misread, such as NO, but not 1e7 or 089.
    style = None if isinstance(plain_scalar(text), str) else "'"
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


Dumper.add_representer(str, represent_text)


def yaml_text(data: Any) -> str:
    return yaml.dump(
        data, Dumper=Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=200
    )
