"""Small files as each provider lays them out, from pvlib's clear sky over Turin.

Each takes a frame of `weather_files.sky`, whose index is the middle of each row's interval, in UTC.
"""

import json

import pandas as pd

HOUR = pd.Timedelta("1h")


def rows(frame, halves=0, east_h=0):
    """Each row, with its local time that many half steps on, and a temperature of 12.5 °C."""
    shift = (frame.index[1] - frame.index[0]) / 2 * halves + int(east_h) * HOUR
    return zip(frame.index.tz_localize(None) + shift, frame.assign(air=12.5).itertuples(), strict=True)


def lines(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part)) + "\n"


def pvwatts(frame, old=False, east_h=1):
    place = ["Latitude (DD),45.0", "Longitude (DD),8.0", "Elevation (m),250"]
    if old:
        place = ["Lat (deg N):,45.0", "Long (deg W):,-8.0", "Elev (m):,250"]
    return lines(
        f"PVWatts{':' * old} Hourly PV Performance Data",
        place,
        "Month,Day,Hour,Beam Irradiance (W/m^2),Diffuse Irradiance (W/m^2),Ambient Temperature (C),"
        "Wind Speed (m/s),Plane of Array Irradiance (W/m^2)",
        (
            f"{t.month},{t.day},{t.hour},{r.dni},{r.dhi},{r.air},{r.wind},777"
            for t, r in rows(frame, -1, east_h)
        ),
        ["Totals, , ,1,2,3,4,5"] * old,
    )


def power_heading(standard, units):
    return [
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Data ",
        f"Dates (month/day/year): 04/10/2026 through 04/13/2026 in {standard}",
        "Location: Latitude  45.0   Longitude 8.0 ",
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 250.0 meters",
        "Parameter(s): ",
        *(f"{name}     CERES SYN1deg All Sky Surface ({unit}) " for name, unit in units.items()),
        "-END HEADER-",
    ]


def power(frame, standard="LST", unit="Wh/m^2", factor=1):
    units = {"T2M": "C", "ALLSKY_SFC_SW_DIFF": unit, "ALLSKY_SFC_SW_DWN": unit, "WS10M": "m/s"}
    return lines(
        power_heading(standard, units),
        "YEAR,MO,DY,HR," + ",".join(units),
        (
            f"{t.year},{t.month},{t.day},{t.hour},{r.air},{r.dhi * factor:.6f},{r.ghi * factor:.6f},{r.wind}"
            for t, r in rows(frame, -1, standard == "LST")
        ),
    )


def power_document(series, units):
    return json.dumps(
        {
            "geometry": {"coordinates": [8.0, 45.0, 250.0]},
            "properties": {"parameter": series},
            "header": {"time_standard": "UTC", "fill_value": -999},
            "parameters": {name: {"units": unit} for name, unit in zip(series, units, strict=True)},
        }
    )


def power_json(frame):
    names = {"ALLSKY_SFC_SW_DWN": "ghi", "ALLSKY_SFC_SW_DNI": "dni", "WS10M": "wind", "T2M": "air"}
    series = {n: {f"{t:%Y%m%d%H}": getattr(r, key) for t, r in rows(frame, -1)} for n, key in names.items()}
    return power_document(series, ["Wh/m^2", "Wh/m^2", "m/s", "C"])


def _open_meteo(frame, ending):
    table = [
        (f"{t:%Y-%m-%dT%H:%M}", r.dhi, round(r.ghi - r.dhi, 1), round(r.wind / 0.44704, 5), 54.5)
        for t, r in rows(frame, 0 if ending == "_instant" else 1, 2)
    ]
    model = ending.removeprefix("_instant")
    units = {"time": "iso8601", f"diffuse_radiation{ending}": "W/m²", f"direct_radiation{ending}": "W/m²"}
    return units | {f"wind_speed_10m{model}": "mp/h", f"temperature_2m{model}": "°F"}, table


def open_meteo(frame, ending=""):
    units, table = _open_meteo(frame, ending)
    return lines(
        ["latitude,longitude,elevation,utc_offset_seconds,timezone", "45.0,8.0,250.0,7200,Europe/Rome", ""],
        ["time,is_day ()", "2026-04-10T12:00,1", ""],
        ",".join(name if name == "time" else f"{name} ({unit})" for name, unit in units.items()),
        (",".join(map(str, row)) for row in table),
        ["", "time,shortwave_radiation_sum (MJ/m²)", "2026-04-10,20.1", "2026-04-11,20.2"],
    )


def open_meteo_json(frame):
    units, table = _open_meteo(frame, "")
    place = {"latitude": 45.0, "longitude": 8.0, "elevation": 250, "utc_offset_seconds": 7200}
    hourly = dict(zip(units, zip(*table, strict=True), strict=True))
    return json.dumps(place | {"hourly_units": units, "hourly": hourly})


def dwd(frame, east_h=0):
    """Ten minutes of 1 W/m² are 0.06 J/cm²."""
    return lines(
        "STATIONS_ID;MESS_DATUM;  QN;DS_10;GS_10;SD_10;eor",
        (
            f"   5705;{t:%Y%m%d%H%M};  3;{r.dhi * 0.06:8.4f};{r.ghi * 0.06:8.4f};-999;eor"
            for t, r in rows(frame, 1, east_h)
        ),
    )


def knmi(frame):
    return lines(
        ["# SOURCE: KNMI", "# STN         LON(east)   LAT(north)  ALT(m)      NAME"],
        [
            "# 260         8.000       45.000      250.00        De Berg",
            "# Q   : Global radiation (in J/cm2)",
        ],
        ["# STN,YYYYMMDD,   HH,   FH,    T,    Q", ""],
        (
            f"  260,{t:%Y%m%d},{t.hour + 1:5},{r.wind * 10:5.0f},  125,{r.ghi * 0.36:.4f}"
            for t, r in rows(frame, -1)
        ),
    )


def cams_heading(step, reference="Universal time (UT)"):
    return [
        "# Latitude (positive North, ISO 19115): 45.0000",
        "# Longitude (positive East, ISO 19115): 8.0000",
        "# Altitude (m): 250.00",
        f"# Time reference: {reference}",
        f"# Summarization (integration) period: {step}",
    ]


def cams(frame, cloudless=False, **heading):
    quarter = pd.Timedelta("15min")
    return lines(
        cams_heading("0 year 0 month 0 day 0 h 15 min 0 s", **heading),
        "# Observation period;TOA;Clear sky GHI;Clear sky DHI;Clear sky BNI"
        + ";GHI;DHI;BNI" * (not cloudless),
        (
            f"{t:%Y-%m-%dT%H:%M:%S}.0/{t + quarter:%Y-%m-%dT%H:%M:%S}.0;300.0{';250.0' * 3 * (not cloudless)}"
            f";{r.ghi / 4:.4f};{r.dhi / 4:.4f};{r.dni / 4:.4f}"
            for t, r in rows(frame, -1)
        ),
    )


def surfrad(frame):
    def row(t, r):
        values = [r.ghi, 0, r.dni, r.dhi, *[-9999.9] * 11, r.air, 50, r.wind, 0, 900]
        return f" {t:%Y %j %m %d %H %M} 0.0 90.0 " + " ".join(f"{value:7} 0" for value in values)

    return lines(" Table Mountain", "   45.00  8.00 250 m version 1", (row(*pair) for pair in rows(frame, 1)))


def midc(frame, raw=False):
    return lines(
        (",Year,DOY" if raw else "DATE (MM/DD/YYYY)")
        + ",PST,Global 40-South LI-200 [W/m^2],Global CMP22 (Accumulated) [kWhr/m^2],Global CMP22 [W/m^2],"
        "Peak Wind Speed @ 2m [m/s],Avg Wind Speed @ 2m [m/s],Air Temperature [deg C]",
        (
            (f"0,{t.year},{t.day_of_year},{t.hour * 100 + t.minute}" if raw else f"{t:%m/%d/%Y,%H:%M}")
            + f",777,7,{r.ghi},77,{r.wind},{r.air}"
            for t, r in rows(frame, 1, -8)
        ),
    )


def solaranywhere(frame, as_tmy3=False):
    about = "Data Version: 3.6 / Type: Timeseries / LatLon Resolution: 0.01 / Averaging Method: End of Period"
    names = (
        "Date (MM/DD/YYYY),Time (HH:MM),ETRN (W/m^2),GHI (W/m^2),DNI (W/m^2)),"
        "Dry-bulb (C),Wspd (m/s),GHI source"
        if as_tmy3
        else "ObservationTime(LST),Clear Sky GHI,Global Horizontal Irradiance (GHI) W/m2,"
        "Direct Normal Irradiance (DNI) W/m2,AmbientTemperature (deg C),WindSpeed (m/s),LeadTime"
    )
    return lines(
        f'0,Torino  Italy,NA,1,45.0,8.0,250,"{about} / Clean Power Research®, L.L.C."',
        names,
        (
            f"{t:%m/%d/%Y}{' ,'[as_tmy3]}{t:%H:%M},,{r.ghi},{r.dni},{r.air},{r.wind},2"
            for t, r in rows(frame, 1, 1)
        ),
    )


def davis(frame, tabs=False):
    table = [("", "", "Temp", "Wind", "Hi Solar", "Solar"), ("Date", "Time", "Out", "Speed", "Rad.", "Rad.")]
    table += [
        (f"{t:%d/%m/%y}", f"{t:%I:%M} {t:%p}"[:-1].lower(), r.air, r.wind, 777, r.ghi)
        for t, r in rows(frame, 1, 1)
    ]
    text = ["\t".join(map(str, row)) if tabs else "".join(f"{cell:>10}" for cell in row) for row in table]
    return lines(text[:2], ["-" * 60] * (not tabs), text[2:])


def wunderground(frame, from_the_page=False):
    if from_the_page:
        names = "Date,Time,Temperature,Wind,Speed,Precip. Accum.,Solar"
        cells = "54.5 °F,SW,{mph:.5f} mph,0.00 in,{ghi} w/m²"
    else:
        names = "Date,Time,Temperature_F,Wind,Speed_mph,Precip_Accum_in,Solar_w/m2"
        cells = "54.5,SW,{mph:.5f},0.0,{ghi}"
    return lines(
        names,
        (
            f"{t:%m/%d/%Y,%I:%M %p}," + cells.format(mph=r.wind / 0.44704, ghi=r.ghi)
            for t, r in rows(frame, 0, 1)
        ),
    )
