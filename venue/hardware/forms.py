"""The form of one connection, whatever its kind."""

from itertools import count
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from ingest.sources import hardware_name, redacted
from venue.hardware import fields
from venue.hardware.addresses import Address, checked_place
from venue.hardware.kinds import Kind
from venue.places.models import Camera, Reader, Source

MAX_ADDRESS = 500


class SourceForm(forms.Form):
    """No password is ever sent back to the browser, not even one that was pasted as part of the address."""

    def __init__(self, source: Source, kind: Kind, data: QueryDict | None = None) -> None:
        self.source, self.kind, self._stored = source, kind, Address.split(source.address)
        self._typed = Address.split((data or QueryDict()).get("address", "").strip())
        self.password_typed = bool(data and (data.get("password") or self._typed.password))
        if data is not None:
            data = data.copy()
            data["address"] = redacted(self._typed.place)
            data["user"] = self._typed.user or data.get("user", "")
        names = {key: name for name, key in source.devices.items()}
        shown = {"address": redacted(self._stored.place), "user": self._stored.user, "device": source.devices.get("*")}
        super().__init__(data, initial={"key": source.key or self._free_key(), **shown, **source.options})
        self.devices = self._free_devices()
        hint = _("Letters, digits and hyphens. It names this connection in logs.")
        self.fields["key"] = forms.SlugField(label=_("Name"), max_length=50, disabled=bool(source.pk), help_text=hint)
        self._options, self._axes = fields.option_fields(kind), fields.axis_fields(kind)
        self.fields |= fields.address_fields(kind)
        if self._stored.password:
            self.fields["password"].help_text = _("One is stored. Leave this empty to keep it.")
        if kind.serves and not kind.naming:
            label = _("Camera") if kind.serves == "camera" else _("Positioning system")
            self.fields["device"] = forms.ChoiceField(label=label, choices=[(d.key, d.name) for d in self.devices])
        self._plain = [*self.fields, *self._options]
        self._named = {f"device-{device.pk}": device for device in self.devices} if kind.naming else {}
        self.fields |= self._options | self._axes
        for name, device in self._named.items():
            self.fields[name] = forms.CharField(
                label=device.name, required=False, max_length=100, initial=names.get(device.key)
            )

    def plain_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._plain]

    def axis_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._axes]

    def device_fields(self) -> list[tuple[str, forms.BoundField]]:
        return [(device.floor.name, self[name]) for name, device in self._named.items()]

    def clean_key(self) -> str:
        key: str = self.cleaned_data["key"]
        if self.source.venue.sources.filter(key=key).exclude(pk=self.source.pk).exists():
            raise forms.ValidationError(_("Another connection has this name."))
        return key

    def clean_address(self) -> str:
        if self._typed.place == redacted(self._stored.place):
            return self._stored.place
        if "…" in self._typed.place:
            raise forms.ValidationError(_("A secret in the address is hidden as …. Type it again."))
        return checked_place(self._typed.place, self.kind.transport)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "address" in data:
            data["address"] = self._address(data)
        data["devices"] = self._mapped(data) if self.kind.naming else {"*": data["device"]} if "device" in data else {}
        return data

    def save(self) -> Source:
        data, source = self.cleaned_data, self.source
        source.key, source.transport, source.adapter = data["key"], self.kind.transport, self.kind.adapter
        source.address, source.devices = data.get("address", ""), data["devices"]
        source.options = {name: data[name] for name in (*self._options, *self._axes) if data[name] not in (None, "")}
        source.save()
        return source

    def _address(self, data: dict[str, Any]) -> str:
        address = Address(data["address"], data.get("user", ""), data.get("password") or self._typed.password)
        if self._stored.password and address.user and not address.password:
            # Otherwise the stored password could be read by pointing the connection at another host.
            if address.host != self._stored.host:
                self.add_error("password", _("The address has a new host, so enter the password again."))
            address = Address(address.place, address.user, self._stored.password)
        if len(address.joined()) > MAX_ADDRESS:
            self.add_error("address", _("The address, user name and password are too long together."))
        return address.joined()

    def _mapped(self, data: dict[str, Any]) -> dict[str, str]:
        mapped: dict[str, str] = {}
        for field, device in self._named.items():
            if not (name := hardware_name(data.get(field, ""))):
                continue
            if self.kind.transport == "llrp" and name != "*":
                name = name.lstrip("0")
                if not (name.isascii() and name.isdigit() and int(name) < 1 << 16):
                    self.add_error(field, _("A port is a whole number from 1."))
            if mapped.setdefault(name, device.key) != device.key:
                self.add_error(field, _("Another device has this already."))
        if not mapped:
            self.add_error(None, _("No device is tied to this connection yet. Fill in at least one, below."))
        return mapped

    def _free_devices(self) -> list[Camera | Reader]:
        """Those that no other connection serves."""
        venue, serves = self.source.venue, self.kind.serves
        others = venue.sources.exclude(pk=self.source.pk).values_list("devices", flat=True)
        taken = {key for devices in others for key in devices.values()} - set(self.source.devices.values())
        devices = Camera.objects.all() if serves == "camera" else Reader.objects.filter(kind=serves)
        return [
            d
            for d in devices.filter(floor__venue=venue).select_related("floor").order_by("floor", "id")
            if d.key not in taken
        ]

    def _free_key(self) -> str:
        taken = set(self.source.venue.sources.values_list("key", flat=True))
        stem = self.kind.adapter or {"video": "camera"}.get(self.kind.transport, "reader")
        return next(key for number in count(1) if (key := f"{stem}-{number}") not in taken)
