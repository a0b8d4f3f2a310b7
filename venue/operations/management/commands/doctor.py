from collections.abc import Callable, Iterator
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import Error as DatabaseError

from venue.operations.doctor import machine, venues
from venue.operations.doctor.findings import Finding


class Command(BaseCommand):
    help = "Checks this installation and says what to mend. Changes nothing, and fails if it finds a fault."
    requires_system_checks = ()

    def handle(self, **options: Any) -> None:
        faults = self._run(machine.data_folder, machine.detector, machine.configuration, machine.redis)
        # What is stored can be asked about only once the database is in order.
        faults += self._run(machine.database) or self._run(venues.installation, venues.uploads, venues.venues)
        if faults:
            raise CommandError(f"Faults to mend: {faults}.")

    def _run(self, *examinations: Callable[[], Iterator[Finding]]) -> int:
        styles = {"ok": self.style.SUCCESS, "warning": self.style.WARNING, "fault": self.style.ERROR}
        findings: list[Finding] = []
        for examine in examinations:
            try:
                findings.extend(examine())
            except DatabaseError as error:
                findings.append(Finding("fault", f"The database cannot be read: {error}", "Restore a backup."))
        for level, text, cure in findings:
            # Device names come from outside, and a terminal obeys some characters.
            self.stdout.write(f"{styles[level](f'{level:8}')} {''.join(filter(str.isprintable, text))}")
            if cure:
                self.stdout.write(f"{'':8} {cure}")
        return sum(finding.level == "fault" for finding in findings)
