"""The provider's settings in Processing's options, and QGIS's own for the network."""

from __future__ import annotations

import contextlib
import os
from urllib.parse import quote, urlsplit

from qgis.core import QgsApplication, QgsAuthMethodConfig, QgsSettings
from qgis.PyQt.QtGui import QIcon

from ..engine.worker.libraries import Source
from .language import tr

_PYTHON, _WHEELS = "CAUCE_PYTHON", "CAUCE_WHEELS"
_SCHEMES = {"HttpProxy": "http", "HttpCachingProxy": "http", "Socks5Proxy": "socks5"}


def _text(key: str) -> str:
    return str(QgsSettings().value(key, "") or "")


def interpreter() -> str:
    return _text(f"Processing/Configuration/{_PYTHON}").strip()


def source() -> Source:
    wheels = os.environ.get(_WHEELS) or _text(f"Processing/Configuration/{_WHEELS}")
    if wheels := wheels.strip().strip('"'):
        return Source(wheels)
    excluded = QgsSettings().value("proxy/noProxyUrls", []) or []
    urls = [excluded] if isinstance(excluded, str) else excluded
    return Source(proxy=_proxy(), direct=tuple(filter(None, map(_host, urls))))


def _host(url: str) -> str:
    with contextlib.suppress(ValueError):
        return urlsplit(url if "//" in url else f"//{url}").hostname or ""
    return ""


def _proxy() -> str:
    """Empty too where QGIS follows the system's proxy, which pip finds by itself."""
    scheme, host = _SCHEMES.get(_text("proxy/proxyType")), _text("proxy/proxyHost").strip()
    if not (QgsSettings().value("proxy/proxyEnabled", False, type=bool) and scheme and host):
        return ""
    user, password = _text("proxy/proxyUser"), _text("proxy/proxyPassword")
    if stored := _text("proxy/authcfg"):
        login = QgsAuthMethodConfig()
        QgsApplication.authManager().loadAuthenticationConfig(stored, login, True)
        user, password = login.config("username"), login.config("password")
    who = f"{quote(user, safe='')}:{quote(password, safe='')}@" if user else ""
    address = f"{host.rpartition('//')[2].rstrip('/')}:{_text('proxy/proxyPort').strip()}"
    return f"{scheme}://{who}{address.rstrip(':')}"


def register(group: str, icon: QIcon) -> None:
    # A standalone script may lack Processing's Python side, and then has no options to show.
    with contextlib.suppress(ImportError):
        from processing.core.ProcessingConfig import ProcessingConfig, Setting

        ProcessingConfig.settingIcons[group] = icon
        python = "Python interpreter that has Cauce's libraries (empty: Cauce sets up its own)"
        wheels = "Folder of wheels, to set up without a network (empty: they are downloaded)"
        for setting in (
            Setting(group, _PYTHON, tr(python), ""),
            Setting(group, _WHEELS, tr(wheels), "", valuetype=Setting.FOLDER),
        ):
            ProcessingConfig.addSetting(setting)
            setting.read()


def unregister() -> None:
    with contextlib.suppress(ImportError, KeyError):
        from processing.core.ProcessingConfig import ProcessingConfig

        for name in (_PYTHON, _WHEELS):
            ProcessingConfig.removeSetting(name)
