import pytest
from helpers import CLEAN, TYPED

COLUMNS = """time_utc ra_deg dec_deg frame range_km range_source radius_m model sun_ra_deg sun_dec_deg
phase_angle_deg illuminated_fraction offset_m dra_arcsec dra_cosdec_arcsec ddec_arcsec
ra_corrected_deg dec_corrected_deg status note"""


def test_the_columns_are_the_contract(clean_rows):
    assert list(clean_rows[0])[:20] == COLUMNS.split()
    assert clean_rows[3]["dec_deg"] == "2.400000000"


def test_limits(cli):
    got = cli("limits", "--depression", 10, 18, "--k", 1.01, 2)
    assert list(got.rows[0]) == ["depression_deg", "k", "min_phase_deg", "max_phase_deg", "elevation_deg", "eq13_deg"]
    assert list(got.rows[2].values()) == ["18", "1.01", "", "", "", ""]
    assert got["min_phase_deg"][3] == pytest.approx(1.9698, abs=1e-4)


def test_several_files_get_a_source_and_all_their_columns(cli, write):
    other = write("time,ra,dec,range_km,mag\n1967-03-14 02:10,155,1,4000,5")
    got = cli("correct", CLEAN, "--satellite=pageos", other)
    assert (got.text("source"), got.text("mag")) == ([str(CLEAN)] * 4 + [str(other)], [""] * 4 + ["5"])


def test_a_sun_by_hand_needs_no_time_and_reads_back(correct):
    first = correct("ra_deg,dec_deg,sun_ra_deg,sun_dec_deg,range_km\n100,35,20,-10,4500", "--radius-m=15.24")
    assert first["dra_arcsec"] == pytest.approx(0.43062, abs=5e-6)
    assert correct(first.out, "--model=diffuse").out == first.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["correct", "missing.csv"], "missing.csv: the file cannot be read"),
        (["correct", TYPED], "cannot be read"),
        (["correct", CLEAN, "--satellite=pagos"], "Did you mean PAGEOS?"),
        (["correct", CLEAN, "--radius-m=nan"], "--radius-m"),
        (["correct", CLEAN, "--radius-m=-1"], "above 0"),
        (["correct", CLEAN, "--radius-m=1", "--model=mixed"], "--specular-fraction"),
        (["correct", CLEAN, "--specular-fraction=2"], "from 0 to 1"),
        (["correct", CLEAN, "--station=95,0,0"], "no place on Earth"),
        (["correct", CLEAN, "--tle", CLEAN], "no usable TLE"),
        (["correct", CLEAN, "--stations", CLEAN], "names no latitude or longitude"),
        (["correct", CLEAN, "--column=dec=x"], 'no column "x"'),
        (["correct", CLEAN, "--column=colour=x"], "no role"),
        (["correct", CLEAN, "--encoding=rot13"], "no such encoding"),
        (["correct", CLEAN, "--radius-m=1", "-o", CLEAN], "is an input"),
        (["correct", CLEAN, "--radius-m=1", "-o", "out.pdf"], "names no format"),
        (["correct", CLEAN, "--radius-m=1", "-o", CLEAN / "no" / "out.csv"], "cannot be written"),
        (["corect", CLEAN], "Did you mean `phasegui correct`?"),
        (["limits", "--k", "0.5"], "Earth radii"),
    ],
)
def test_mistakes_get_a_message_and_exit_2(cli, arguments, words):
    got = cli(*arguments)
    assert (got.code, got.out) == (2, "")
    assert words in got.err
