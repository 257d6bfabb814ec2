"""`/api/v1/duty/` and `/api/v1/rings/<id>/duty/`."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from catalog.duty import check_duty
from catalog.duty.entries import ENTRIES, RING_ENTRIES
from catalog.duty.loads import ENTRY_NAMES
from catalog.duty.report import duty_json
from fleet.faults import invalid
from fleet.models import Ring
from fleet.rings.setup import check_description
from fleet.web.access import get_visible
from planning.load_cases import duty_of, read_case

_DESCRIPTION = ("model", *RING_ENTRIES)
_VERDICT = "ok, overloaded, or unknown where it cannot be judged"


class DutyQuestionSerializer(serializers.Serializer[Any]):
    """Every value is text with its unit, as `61000 lbf`; a switch is `yes` or `no`."""

    def get_fields(self) -> dict[str, Any]:
        labels = RING_ENTRIES | {entry.name: entry.label for entry in ENTRIES}
        return {
            name: serializers.CharField(
                required=False, allow_blank=True, max_length=3000, help_text=labels.get(name)
            )
            for name in (*_DESCRIPTION, *ENTRY_NAMES)
        }


class DutySerializer(serializers.Serializer[Any]):
    model = serializers.CharField(allow_blank=True)
    maker = serializers.CharField(allow_blank=True)
    verdict = serializers.CharField(help_text=_VERDICT)
    raceway_service_factor = serializers.FloatField(allow_null=True)
    factor_is_estimate = serializers.BooleanField()
    required_factor = serializers.FloatField(allow_null=True)
    margin_percent = serializers.FloatField(allow_null=True)
    application = serializers.CharField(allow_null=True)
    loads = serializers.DictField(child=serializers.FloatField())
    checks = serializers.ListField(child=serializers.DictField())
    steps = serializers.ListField(child=serializers.DictField())
    capacity_line = serializers.DictField(allow_null=True)
    point = serializers.DictField(child=serializers.FloatField(), allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())
    assumptions = serializers.ListField(child=serializers.CharField())


class LoadCaseDutySerializer(DutySerializer):
    name = serializers.CharField()


class RingDutySerializer(serializers.Serializer[Any]):
    verdict = serializers.CharField(help_text=_VERDICT)
    cases = LoadCaseDutySerializer(many=True)


class DutyCheck(APIView):
    @extend_schema(request=DutyQuestionSerializer, responses=DutySerializer)
    def post(self, request: Request) -> Response:
        """Checks a model against one load case, as `slewlog duty` does. Nothing is stored."""
        question = DutyQuestionSerializer(data=request.data)
        question.is_valid(raise_exception=True)
        for name in question.initial_data:
            if name not in question.fields:  # a misspelt load must not be dropped
                raise invalid(ascii(name[:40]).strip("'"), "A load case has no such entry.")
        given = question.validated_data
        spec = check_description({name: given.get(name, "") for name in _DESCRIPTION}).spec
        case = read_case({name: given.get(name, "") for name in ENTRY_NAMES})
        return Response(duty_json(spec, case, check_duty(spec, case)))


class RingDuty(APIView):
    @extend_schema(responses=RingDutySerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        """The ring under each of its machine's load cases."""
        duty = duty_of(get_visible(request, Ring.objects.all(), pk))
        cases = [{"name": c.name, **duty_json(duty.spec, c.case, c.work)} for c in duty.cases]
        return Response({"verdict": duty.verdict.value, "cases": cases})
