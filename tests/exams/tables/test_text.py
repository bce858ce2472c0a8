import pytest

from numexam.errors import InputError
from numexam.exams.tables import read_text
from numexam.exams.tables.text import decode
from tests.exams.tables.files import saved


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_unicode_is_read_without_a_guess(encoding, newline):
    text = "student,name\n1,Stüdént 学生\n"
    decoded = decode(text.replace("\n", newline).encode(encoding), "f")
    assert (decoded.text, decoded.notices) == (text, ())


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "Stüdént Oné"),
        ("cp1252", "Élève, Größe, Año, Søster, Coração, Città"),
        ("cp1252", "x² – 3·x, ½"),
        ("cp1252", "O’Four"),
        ("cp1252", "Étudiant"),
        ("cp1252", "Þáttur"),
        ("cp1250", "Słuchacz Piąty, Uczeń Żółty"),
        ("cp1250", "Žák Čtvrtý, Posluchač Třetí"),
        ("cp1254", "Öğrenci Altı, Öğrenci Beş"),
        ("cp1251", "Студент Первый, Студентка Вторая"),
        ("cp1253", "Φοιτητής Πρώτος, Μαθητής Δεύτερος"),
        ("mac_roman", "Stüdént Oné, Schüler Zwölf"),
        ("cp850", "Schüler Zwölf, Größe"),
        ("gb18030", "学生一号, 学生二号, 学生三号, 我们的同学"),
        ("cp932", "学生 いちばん, 学生 にばん, 学生 さんばん"),
        ("cp932", "学生表 イチバン"),
        ("cp949", "학생 하나, 학생 둘, 우리 반 친구"),
        ("cp950", "學生一號, 學生二號, 我們的同學"),
    ],
)
def test_a_code_page_is_recognised_and_the_guess_is_reported(encoding, words):
    text = f"student,name\n1,{words}\n"
    decoded = decode(text.encode(encoding), "f")
    assert decoded.text == text
    assert "not UTF-8" in decoded.notices[0].text


def test_lines_of_two_encodings_each_keep_their_own():
    assert decode("Oné\n".encode() + "Twö\n".encode("cp1252"), "f").text == "Oné\nTwö\n"


def test_one_stray_byte_spoils_no_other_letter():
    assert decode("Stüdént Oné".encode() + b"\x92s", "f").text == "Stüdént Oné’s"


def test_a_code_fence_is_dropped_and_lines_keep_their_numbers():
    assert decode(b"```csv\na,b\n```\n", "f").text == "\na,b\n"


def test_a_stated_encoding_beats_the_guess(tmp_path):
    assert read_text(saved(tmp_path, "f", "Pět", "cp1250"), "cp1250") == "Pět"


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"%PDF-1.7", "a PDF"), (bytes(range(256)), "not (a )?text"), ("ab".encode("utf-16")[:-1], "cut short")],
)
def test_what_is_not_text_is_named(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved(tmp_path, "f.txt", content))


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "gone")
    with pytest.raises(InputError, match="a folder"):
        read_text(tmp_path)
