from django.urls import include, path

from planning.api import machines, records, rings

urlpatterns = [
    path("rings/", rings.RingList.as_view(), name="api-rings"),
    path("rings/<uuid:pk>/", rings.RingDetail.as_view(), name="api-ring"),
    path("records/", records.RecordList.as_view(), name="api-records"),
    path("records/<uuid:pk>/", records.RecordDetail.as_view(), name="api-record"),
    path("records/<uuid:pk>/void/", records.RecordVoid.as_view(), name="api-record-void"),
    path("machines/", machines.MachineList.as_view(), name="api-machines"),
    path("", include("planning.tablet.urls")),
]
