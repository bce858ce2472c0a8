"""The titles that columns about a student go by, the best first. Case, accents and spacing do not count."""

from numexam.exams.tables import Columns


def _titles(text: str) -> tuple[str, ...]:
    return tuple(title.strip() for title in text.split(","))


STUDENT_COLUMNS: Columns = {
    "student id": _titles(
        """student number, student no, student nr, student num, student id number, student code, id number,
        sis user id, sis id, sid, university id, university number, matriculation number, matriculation no,
        matriculation, matric number, matric no, matric, registration number, registration no, reg no,
        roll number, roll no, candidate number, candidate no, candidate id, enrolment number,
        enrollment number, org defined id, Matrikelnummer, Matrikelnr, Matrikel, Matr Nr, Mat Nr, ID-Nummer,
        Legi-Nr, Legi-Nummer, Studierendennummer, numéro d'identification, numéro étudiant,
        numéro d'étudiant, no étudiant, n° étudiant, matricule, número de ID, número de estudiante,
        matrícula, matricola, codice identificativo, número de identificação, studentnummer,
        numer indeksu, nr albumu, 学号, 学籍番号, 학번"""
    ),
    "student": _titles("students, candidate, étudiant, estudiante, alumno, studente, Studierende"),
    "id": _titles("user id, identifier, id no"),
    "email": _titles(
        """email address, mail, student email, email id, university email, E-Mail-Adresse, Mailadresse,
        adresse de courriel, courriel, adresse e-mail, adresse mail, dirección de correo,
        dirección de correo electrónico, correo electrónico, correo, indirizzo email, endereço de email,
        e-mailadres, adres e-mail, 电子邮件, 邮箱"""
    ),
    "username": _titles(
        """sis login id, login id, login, net id, user, Anmeldename, Benutzername, Nutzername,
        nom d'utilisateur, identifiant, nombre de usuario, usuario, gebruikersnaam"""
    ),
    "first name": _titles(
        """given name, given names, first names, forename, forenames, first, Vorname, prénom, voornaam,
        imię, förnamn, 名"""
    ),
    "last name": _titles(
        """surname, family name, last, Nachname, Familienname, nom de famille, apellidos, apellido,
        apellido(s), cognome, sobrenome, achternaam, nazwisko, efternamn, 姓"""
    ),
    "name": _titles(
        """full name, student name, student's name, display name, your name, names, candidate name,
        vollständiger Name, nom complet, nom, nombre completo, nombre, nome completo, nome, naam,
        姓名, 氏名"""
    ),
}
